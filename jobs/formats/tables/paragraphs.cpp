#include "jobs/formats/tables/paragraphs.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "jobs/formats/parts/readers.hpp"
#include "jobs/formats/tables/grid.hpp"
#include "jobs/text/cells.hpp"

namespace jordan {
namespace {

/// "A =", "A:", or MATLAB's "A(:,:,2) =".
bool is_heading(std::string_view line) {
    return line.ends_with('=') || line.ends_with(':');
}

/// Each has rows with digits, and what stands above them.
std::vector<std::string_view> paragraphs_of(std::string_view text) {
    std::vector<std::string_view> paragraphs;
    std::string_view start = text;
    size_t rows = 0;
    while (!text.empty()) {
        const std::string_view here = text;
        const std::string_view line = trimmed(take_line(text));
        const bool is_blank = line.find_first_not_of(",;\t ") == std::string_view::npos;
        if ((is_blank || is_heading(line)) && rows > 1) {
            paragraphs.emplace_back(start.data(), here.data());
            start = here;
        }
        rows = is_blank || is_heading(line) ? 0 : rows + (has_digit(line) && !is_table_comment(line) ? 1 : 0);
    }
    if (has_digit(start) || paragraphs.empty()) {
        paragraphs.push_back(start);
    } else {
        paragraphs.back() = spanning(paragraphs.back(), start);
    }
    return paragraphs;
}

/// The texts between its empty columns. None, unless it has two.
std::vector<std::string> side_by_side(std::string_view text) {
    char delimiter = 0;
    for (const char each : {',', ';', '\t'}) delimiter = has(text, std::string(2, each)) ? each : delimiter;
    if (delimiter == 0) return {};
    std::vector<bool> is_used;
    for (std::string_view rest = text; !rest.empty();) {
        const std::vector<Cell> row = take_row(rest, delimiter);
        is_used.resize(std::max(is_used.size(), row.size()));
        for (size_t j = 0; j < row.size(); ++j) is_used[j] = is_used[j] || !row[j].text.empty();
    }
    const auto begins_a_block = [&](size_t j) { return is_used[j] && (j == 0 || !is_used[j - 1]); };
    std::vector<std::string> blocks;
    for (size_t j = 0; j < is_used.size(); ++j) blocks.resize(blocks.size() + (begins_a_block(j) ? 1 : 0));
    if (blocks.size() < 2) return {};
    // The blocks get their line ends as their cells come, so that short rows cost nothing.
    std::vector<size_t> lines(blocks.size());
    for (size_t line = 0; !text.empty(); ++line) {
        const std::vector<Cell> row = take_row(text, delimiter);
        for (size_t j = 0, count = 0; j < row.size(); ++j) {
            if (!is_used[j]) continue;
            if (begins_a_block(j)) {
                blocks[count].append(line - std::exchange(lines[count], line), '\n');
                ++count;
            } else {
                blocks[count - 1] += delimiter;
            }
            blocks[count - 1] +=
                row[j].is_quoted ? fmt::format("\"{}\"", row[j].text) : std::string(row[j].text);
        }
    }
    std::erase_if(blocks, [](const std::string& each) { return !has_digit(each); });
    return blocks;
}

std::string name_in_heading(std::string_view text) {
    std::string name;
    for (std::string_view line;
         !text.empty() && (is_heading(line = trimmed(take_line(text))) || !has_digit(line));) {
        std::string_view before = trimmed(line.substr(0, line.size() - 1));
        if (is_heading(line) && line.ends_with('=')) name = take_last_name(before);
    }
    return name;
}

}  // namespace

// The whole is tried first, since empty rows and columns may stand inside one table too.
std::vector<Part> tables_in(const Part& whole, const Source& source) {
    constexpr size_t most_tried = 4;
    const bool must_split = source.options.empty_lines == EmptyLines::split;
    bool is_cut_by_columns = false;
    const auto is_a_matrix = [&](const Part& part) {
        try {
            return (part.format == Format::sheet ? read_sheet
                                                 : read_table)({source.name, part.bytes, source.options})
                       .order() > 1;
        } catch (const Ambiguity&) {
            // A flag may make the whole a matrix.
            return is_cut_by_columns && &part == &whole;
        } catch (const Failure&) {
            return false;
        }
    };
    std::vector<Part> parts;
    LineCounter lines({source.name, whole.bytes, source.options, whole.first_line});
    for (const std::string_view text : paragraphs_of(whole.bytes)) {
        const Part paragraph = piece_of(whole, text, lines);
        std::vector<std::string> blocks = side_by_side(text);
        if (blocks.size() < 2 || (!must_split && is_a_matrix(paragraph))) {
            parts.emplace_back(paragraph).name = name_in_heading(text);
            continue;
        }
        is_cut_by_columns = true;
        for (std::string& block : blocks)
            parts.emplace_back(Part::holding("", whole.format, std::move(block))).first_line =
                paragraph.first_line;
    }
    const auto tried = std::span(parts).first(std::min(most_tried, parts.size()));
    if (parts.size() < 2 ||
        (!must_split && (std::ranges::count_if(tried, is_a_matrix) < 2 || is_a_matrix(whole)))) {
        parts = {whole};
        if (whole.name.empty()) parts[0].name = name_in_heading(whole.bytes);
        return parts;
    }
    for (size_t i = 0; i < parts.size(); ++i) {
        parts[i].account = whole.account;
        if (!whole.name.empty())
            parts[i].name = fmt::format("{}!{}", whole.name,
                                        parts[i].name.empty() ? std::to_string(i + 1) : parts[i].name);
    }
    return parts;
}

Contents split_tables(const Part& file, const Source& source) {
    return listed(tables_in(file, source));
}

}  // namespace jordan
