// Tells a first line that gives the size of a matrix from the first row of a table.
#include <set>

#include "jobs/formats/parts/readers.hpp"

namespace jordan {
namespace {

/// Under a first line "n n k": whether k lines follow, each with two indices and a value or none.
Format coordinates_or_table(const Source& source, std::string_view header, std::string_view body,
                            uint64_t order, uint64_t declared) {
    std::set<std::pair<uint64_t, uint64_t>> first_positions;
    uint64_t count = 0;
    size_t width = 0;
    bool has_above = false;
    bool has_below = false;
    for (std::string_view line = take_data_line(body); !line.empty(); line = take_data_line(body)) {
        const std::vector<std::string_view> words = words_of(line);
        width = words.size();
        if (width < 2 || width > 3) return Format::table;
        const uint64_t i = parse_count(words[0]).value_or(0);
        const uint64_t j = parse_count(words[1]).value_or(0);
        if (i == 0 || j == 0 || i > order || j > order) return Format::table;
        if (++count <= 2) first_positions.emplace(i, j);
        has_above = has_above || i < j;
        has_below = has_below || i > j;
    }
    const auto has_empty_cell = [&] {
        return has(source.text, "\n\t") || has(source.text, "\t\t") || has(source.text, "\t\n");
    };
    if (count == 2 && (width == 3 || has_empty_cell())) {
        if (declared != 2 || first_positions.size() < 2) return Format::table;
        if (!trimmed(source.text).starts_with('%') && !lowercase(source.name).ends_with(".mtx")) {
            source.fail(header,
                        "this may be three rows of numbers, or Matrix Market coordinates without a banner; "
                        "say which with --format table or --format mtx");
        }
    }
    if (count == 0 && declared > 0) return Format::table;
    if (has_below && !has_above && count == declared) {
        source.fail(header,
                    "there is no Matrix Market banner, and the entries all lie in the lower triangle, as in "
                    "a symmetric file; "
                    "say --format mtx to take them as they are, or add a banner with the word 'symmetric'");
    }
    return Format::matrix_market;
}

/// Under a first line "n n" or "n": whether n^2 entries follow. Matrix Market puts one on a line.
Format dense_or_table(const Source& source, std::string_view body, uint64_t order, size_t header_words) {
    uint64_t count = 0;
    uint64_t lines = 0;
    for (std::string_view line = take_data_line(body); !line.empty(); line = take_data_line(body), ++lines) {
        while (!take_word(line).empty()) ++count;
    }
    if (order > UINT32_MAX || (order == 0 && header_words == 1)) return Format::table;
    const bool is_marked = trimmed(source.text).starts_with('%') || lowercase(source.name).ends_with(".mtx");
    if (count == order * order)
        return header_words == 2 && count == lines && is_marked ? Format::matrix_market : Format::dense;
    // Then the header is the likelier reading, and its reader says what is wrong.
    return header_words == 2 && count > 2 * lines ? Format::dense : Format::table;
}

}  // namespace

Format format_of_numbers(const Source& source) {
    std::string_view body = source.text;
    const std::string_view header = take_data_line(body);
    // In a table with tabs, the line has empty cells.
    const std::string_view around = source.text.substr(0, body.data() - source.text.data());
    if (has(header, "\t\t") || around.ends_with("\t\n") ||
        around.substr(0, header.data() - around.data()).ends_with('\t'))
        return Format::table;
    const std::vector<std::string_view> words = words_of(header.substr(0, 80));
    if (header.size() > 80 || words.empty() || words.size() > 3) return Format::table;
    const std::optional<uint64_t> rows = parse_count(words[0]);
    const std::optional<uint64_t> columns = words.size() > 1 ? parse_count(words[1]) : rows;
    if (!rows || !columns) return Format::table;
    if (words.size() == 3 && is_one_of(words[2], {"M", "m", "I", "R"})) return Format::sms;
    if (rows != columns) return Format::table;
    if (words.size() < 3) return dense_or_table(source, body, *rows, words.size());
    const std::optional<uint64_t> declared = parse_count(words[2]);
    return declared ? coordinates_or_table(source, header, body, *rows, *declared) : Format::table;
}

}  // namespace jordan
