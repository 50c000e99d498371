// Several tables in a file, with blank lines between them.
#include <algorithm>

#include "jobs/formats/parts/parts.hpp"
#include "jobs/formats/parts/readers.hpp"
#include "jobs/formats/tables/grid.hpp"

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

bool is_a_matrix(std::string_view text, const Source& source) {
    try {
        return read_table({source.name, text, source.options}).matrix.order() > 1;
    } catch (const Failure&) {
        return false;
    }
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

// The whole is tried first, since blank lines may stand inside one table too.
Contents split_tables(const Part& file, const Source& source) {
    constexpr size_t most_tried = 4;
    const std::vector<std::string_view> paragraphs = paragraphs_of(source.text);
    const auto tried =
        std::span(paragraphs).first(paragraphs.size() > 1 ? std::min(most_tried, paragraphs.size()) : 0);
    const bool are_several =
        std::ranges::count_if(tried, [&](std::string_view each) { return is_a_matrix(each, source); }) > 1 &&
        !is_a_matrix(source.text, source);
    std::vector<Part> parts;
    LineCounter lines(source);
    for (const std::string_view each : are_several ? paragraphs : std::vector{source.text})
        parts.emplace_back(piece_of(file, each, lines)).name = name_in_heading(each);
    return listed(std::move(parts));
}

}  // namespace jordan
