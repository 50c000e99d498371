// Rows of numbers: plain, CSV or TSV. This file finds the delimiter and the decimal mark.
#include <fmt/core.h>

#include <algorithm>

#include "jobs/formats/readers.hpp"
#include "jobs/formats/tables/table_layout.hpp"
#include "jobs/text/strings.hpp"

namespace jordan {
namespace {

bool is_comment(std::string_view text) {
    const std::string_view line = trimmed(take_line(text));
    return line.starts_with('%') || line.starts_with("//") ||
           (line.starts_with('#') && !is_missing_value(line.substr(0, line.find_first_of(",;\t "))));
}

std::vector<GridRow> grid_of(std::string_view text, char delimiter) {
    std::vector<GridRow> grid;
    for (bool after_blank = false; !text.empty();) {
        const std::string_view start = text.substr(0, 0);
        if (is_comment(text)) {
            take_line(text);
            continue;
        }
        std::vector<Cell> cells = take_row(text, delimiter);
        // Rows copied out of a program's source end in a semicolon.
        if (!cells.empty() && !cells.back().is_quoted && cells.back().text.ends_with(';')) {
            cells.back().text.remove_suffix(1);
            if (delimiter == ' ' && cells.back().text.empty()) cells.pop_back();
        }
        const bool is_blank = cells.empty();
        if (!is_blank) grid.emplace_back(std::move(cells), start, after_blank);
        after_blank = is_blank;
    }
    return grid;
}

/// Under a header, a last column of words is the rows' labels, or else notes beside them. True for notes.
bool move_last_words_away(std::vector<GridRow>& grid) {
    if (grid.size() < 2) return false;
    const size_t width = grid.front().cells.size();
    const auto ends_in_word = [&](const GridRow& row) {
        return row.cells.size() == width && is_text(row.at(width - 1));
    };
    if (width < 2 || !std::all_of(grid.begin() + 1, grid.end(), ends_in_word) ||
        std::ranges::any_of(grid.front().cells, is_numeric, &Cell::text))
        return false;
    const bool has_labels = is_text(grid.back().at(0));
    for (GridRow& row : grid) {
        if (!has_labels) row.cells.insert(row.cells.begin(), Cell(row.cells.back()));
        row.cells.pop_back();
        row = {std::move(row.cells), row.start, row.follows_blank_line};
    }
    return has_labels;
}

/// Whether the mark parts the whole part of the number into thousands, as in 12,345,678.
bool groups_thousands(std::string_view cell, char mark) {
    if (cell.starts_with('-') || cell.starts_with('+')) cell.remove_prefix(1);
    const std::vector<std::string_view> groups =
        split(cell.substr(0, cell.find(mark == '.' ? ',' : '.')), mark);
    const auto is_full = [](std::string_view group) { return group.size() == 3 && parse_count(group); };
    return groups.size() > 1 && groups[0].size() <= 3 && parse_count(groups[0]) && groups[0][0] != '0' &&
           std::all_of(groups.begin() + 1, groups.end(), is_full);
}

/// A cell whose comma or point cannot part thousands settles the decimal mark.
char decimal_mark(const Source& source, const Layout& layout, char delimiter) {
    if (source.options.decimal_mark != 0) return source.options.decimal_mark;
    std::string_view unclear;
    for (const GridRow* row : layout.rows) {
        for (const size_t j : layout.columns) {
            const std::string_view cell = row->at(j);
            const size_t last = cell.find_last_of(".,");
            if (last == std::string_view::npos || !is_numeric(cell)) continue;
            const char mark = cell[last];
            const char other = mark == '.' ? ',' : '.';
            if (!groups_thousands(cell, mark) || cell.find(other) != std::string_view::npos) return mark;
            if (cell.find(mark) != last) return other;
            // Sheets with semicolons have decimal commas, and others decimal points, unless cells say
            // otherwise.
            if (unclear.empty() && (mark == ',') != (delimiter == ';')) unclear = cell;
        }
    }
    if (unclear.empty()) return delimiter == ';' ? ',' : '.';
    doubt(source, unclear,
          fmt::format("the mark in {} may part decimals or thousands; name the decimal mark with --decimal "
                      "point or --decimal comma",
                      excerpt(unclear)));
}

Rational value_of(const Source& source, std::string_view cell, char mark, MatrixBuilder& builder) {
    const char other = mark == '.' ? ',' : '.';
    if (cell.find_first_of(mark == '.' ? ", " : ",. ") == std::string_view::npos || !is_numeric(cell))
        return builder.number(cell);
    std::string plain(cell);
    const std::string_view whole = cell.substr(0, cell.find(mark));
    for (const char grouping : {other, ' '}) {
        if (groups_thousands(whole, grouping))
            plain.erase(
                std::remove(plain.begin(), plain.begin() + static_cast<ptrdiff_t>(whole.size()), grouping),
                plain.begin() + static_cast<ptrdiff_t>(whole.size()));
        if (plain != cell) break;
    }
    if (plain.find(other) != std::string::npos)
        source.fail(cell, fmt::format("{} does not fit the decimal mark '{}' of the table; --decimal sets it",
                                      excerpt(cell), mark));
    std::ranges::replace(plain, ',', '.');
    return builder.number(plain, cell);
}

Reading read_delimited(const Source& source, std::string_view text, char delimiter) {
    std::vector<GridRow> grid = grid_of(text, delimiter);
    const bool had_notes = move_last_words_away(grid);
    const Layout layout = find_layout(source, grid, delimiter);
    const size_t order = layout.rows.size();
    MatrixBuilder builder(source, order);
    for (const auto& [piece, warning] : layout.warnings) builder.warn(piece, warning);
    if (had_notes) builder.warn(grid.front().start, "the last column holds words, and is left out");
    const char mark = decimal_mark(source, layout, delimiter);
    for (size_t i = 0; i < order; ++i) {
        for (size_t j = 0; j < layout.columns.size() && !layout.rows[i]->is_bare(); ++j) {
            if (const std::string_view cell = layout.rows[i]->at(layout.columns[j]); !cell.empty())
                builder.add(i, j, value_of(source, cell, mark, builder));
        }
    }
    const size_t width = layout.columns.size();
    if (order == 0) source.fail({}, "the file holds no rows of numbers");
    if (order != width) {
        const std::string_view hint =
            order == width + 1         ? "; if the first row holds labels, say --labels columns"
            : order + 1 == width       ? "; if the first column holds labels, say --labels rows"
            : width == 2 || width == 3 ? "; for an edge list, say --format edges"
                                       : "";
        source.fail(layout.rows.back()->start,
                    fmt::format("the matrix is not square: it has {} and {}{}", counted(order, "row"),
                                counted(width, "column"), hint));
    }
    source.checked_order({}, order, width);
    return std::move(builder).finish();
}

/// Those that stand in the last row, the likeliest first, and then white space.
std::string likely_delimiters(std::string_view text) {
    std::string_view last;
    bool is_printed_by_r = false;
    while (!text.empty()) {
        const bool skip = is_comment(text);
        if (const std::string_view line = take_line(text); !skip && !trimmed(line).empty()) last = line;
        is_printed_by_r =
            is_printed_by_r || trimmed(last).starts_with("[,1]") || trimmed(last).starts_with("[1,]");
    }
    std::string delimiters;
    for (const char each : {'\t', ';', ',', '|'}) {
        std::string_view row = last;
        if (!is_printed_by_r && take_row(row, each).size() > 1) delimiters += each;
    }
    return delimiters + ' ';
}

}  // namespace

Reading read_table(const Source& source) {
    std::string_view text = source.text;
    char named = source.options.delimiter;
    // Excel's way to name the delimiter.
    if (text.starts_with("sep=") && text.find('\n') == 5) {
        if (named == 0) named = text[4];
        take_line(text);
    }
    const std::string delimiters = named != 0 ? std::string(1, named) : likely_delimiters(text);
    std::optional<Failure> likeliest;
    for (const char delimiter : delimiters) {
        try {
            Reading reading = read_delimited(source, text, delimiter);
            // "1,5" is a row with an entry too many sooner than a matrix of order 1.
            if (!likeliest || reading.matrix.order() > 1) return reading;
        } catch (const Ambiguity&) {
            if (!likeliest) throw;
        } catch (const Failure& failure) {
            if (!likeliest) likeliest = failure;
        }
    }
    throw Failure(*likeliest);
}

}  // namespace jordan
