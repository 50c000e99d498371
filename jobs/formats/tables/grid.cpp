#include "jobs/formats/tables/grid.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "jobs/formats/tables/cell_values.hpp"
#include "jobs/text/cells.hpp"

namespace jordan {
namespace {

/// Rows and columns beyond a square that titles, labels and notes may take.
constexpr size_t room_for_margins = 1000;

/// As under the header of Markdown.
bool is_rule(std::string_view line) {
    return line.find_first_not_of("-=+:| \t") == std::string_view::npos &&
           (has(line, "---") || has(line, "===") || (has(line, '|') && has(line, '-')));
}

/// It counts delimiters, so the widths are upper bounds.
void refuse_oblong(std::string_view text, Dialect dialect, const Source& source) {
    size_t rows = 0;
    size_t widest = 0;
    size_t fullest = 0;
    size_t filled_rows = 0;
    while (!text.empty()) {
        const std::string_view line = take_line(text);
        if (line.empty() || is_table_comment(line)) continue;
        size_t cells = 1;
        size_t filled = 0;
        bool is_in_cell = false;
        for (const char c : line) {
            const bool parts = dialect.delimiter == ' ' ? is_space(c) : c == dialect.delimiter;
            cells += parts && (is_in_cell || dialect.delimiter != ' ') ? 1 : 0;
            filled += !parts && !is_in_cell && is_digit(c) ? 1 : 0;
            is_in_cell = !parts && (is_in_cell || is_digit(c) || dialect.delimiter == ' ');
            if (c == ';' && dialect.is_loose) ++rows;
        }
        ++rows;
        filled_rows += line.find_first_not_of(",;| \t") != std::string_view::npos ? 1 : 0;
        widest = std::max(widest, cells);
        fullest = std::max(fullest, filled);
    }
    if (filled_rows > 2 * widest + room_for_margins || fullest > 2 * rows + room_for_margins) {
        const size_t columns = filled_rows > widest ? widest : fullest;
        source.fail(
            {}, fmt::format("the matrix is not square: it has {} and {}{}", counted(filled_rows, "row"),
                            counted(columns, "column"),
                            columns == 2 || columns == 3 ? "; for an edge list, say --format edges" : ""));
    }
}

/// As in "1.0e+03 *" or "A = 1/2 *".
std::string_view factor_in(std::string_view line) {
    if (!line.ends_with('*')) return {};
    const std::string_view factor = trimmed(line.substr(0, line.size() - 1).substr(line.find('=') + 1));
    return is_number(factor) ? factor : std::string_view();
}

/// Each line of a typed matrix may stand in brackets or bars of its own.
void remove_sides(std::vector<Cell>& cells) {
    if (cells.size() < 2) return;
    std::string_view& first = cells.front().text;
    std::string_view& last = cells.back().text;
    if ((first.starts_with('(') && !has(first, ')') && last.ends_with(')') && !has(last, '(')) ||
        (first.starts_with('|') && last.ends_with('|'))) {
        first.remove_prefix(1);
        last.remove_suffix(1);
    }
}

class GridMaker {
public:
    GridMaker(Dialect dialect, MatrixBuilder& builder) : dialect_(dialect), builder_(builder) {}

    Grid run(std::string_view text) && {
        is_framed_ = dialect_.delimiter == '|';
        for (std::string_view rest = text; is_framed_ && !rest.empty();) {
            const std::string_view line = trimmed(take_line(rest));
            is_framed_ = line.starts_with('|') || !has(line, '|') || is_rule(line);
        }
        while (!text.empty()) {
            std::string_view rest = text;
            const std::string_view line = trimmed(take_line(rest));
            if (is_table_comment(line)) {
                grid_.comments.push_back(line);
            } else if (const std::string_view factor = factor_in(line);
                       !factor.empty() && grid_.factor.empty() && !has_numbers_) {
                grid_.factor = factor;
            } else if (is_heading_of_columns(line)) {
                begin_columns();
            } else if (!is_rule(line)) {
                rest = text;
                add_rows(rest);
            }
            text = rest;
        }
        return std::move(grid_);
    }

private:
    /// MATLAB and Octave print a wide matrix in groups of columns.
    bool is_heading_of_columns(std::string_view line) const {
        if (dialect_.delimiter != ' ' || !line.starts_with("Column") || line.size() > 40) return false;
        const std::vector<std::string_view> words = words_of(line.substr(0, line.find(':')));
        return words[0] == "Columns" ? words.size() == 4 && is_one_of(words[2], {"through", "and"})
                                     : words[0] == "Column" && words.size() == 2 && first_grouped_;
    }

    void begin_columns() {
        if (first_grouped_) continued_ = *first_grouped_;
        first_grouped_ = first_grouped_.value_or(grid_.rows.size());
    }

    void add_rows(std::string_view& text) {
        if (!dialect_.is_loose) return add_row(text);
        std::string_view line = take_line(text);
        if (const size_t sign = line.find('='); sign != std::string_view::npos && !has_numbers_) {
            std::string_view name = line.substr(0, sign + 1);
            add_row(name);
            line.remove_prefix(sign + 1);
        }
        for (std::string_view piece : split(line, ';')) {
            if (piece.find_first_not_of(", ") != std::string_view::npos) add_row(piece);
        }
    }

    void add_row(std::string_view& text) {
        const std::string_view start = text;
        std::vector<Cell> cells = take_row(text, dialect_.delimiter);
        GridRow row{trimmed({start.data(), text.data()})};
        // Rows copied out of a program's source end in a semicolon.
        if (!cells.empty() && !cells.back().is_quoted && cells.back().text.ends_with(';'))
            cells.back().text.remove_suffix(1);
        if (dialect_.delimiter == ' ') {
            if (std::ranges::none_of(row.line, is_letter)) remove_sides(cells);
            std::erase_if(cells, [](const Cell& cell) {
                return !cell.is_quoted && (cell.text.empty() || cell.text == "|");
            });
        } else if (is_framed_ && row.line.starts_with('|') && cells.size() > 1) {
            cells.erase(cells.begin());
            if (row.line.ends_with('|')) cells.pop_back();
        }
        if (cells.empty()) return;
        for (size_t j = 0; j < cells.size(); ++j) {
            std::string_view cell = cells[j].text;
            if (dialect_.takes_formulas && dialect_.delimiter == ' ' &&
                is_spaced_complex(std::span(cells).subspan(j))) {
                cell = spanning(cell, cells[j += 2].text);
            } else if (dialect_.is_loose && dialect_.delimiter == ' ' && (cell == "-" || cell == "+") &&
                       j + 1 < cells.size()) {
                cell = spanning(cell, cells[++j].text);
                if (!std::exchange(has_loose_sign_, true))
                    builder_.warn(
                        cell, fmt::format("the sign in {} stands apart, and is taken as that of the number",
                                          excerpt(cell)));
            }
            row.append(classified({cell, kind_of(cell), cells[j].is_quoted}));
        }
        has_numbers_ = has_numbers_ || (row.numbers > 0 && row.words == 0);
        keep(std::move(row));
    }

    /// MATLAB and Julia print 1 + 2i.
    static bool is_spaced_complex(std::span<const Cell> cells) {
        return cells.size() > 2 && is_number(cells[0].text) && is_one_of(cells[1].text, {"+", "-"}) &&
               (has("ijI", cells[2].text.empty() ? ' ' : cells[2].text.back()) ||
                cells[2].text.ends_with("im"));
    }

    GridCell classified(GridCell cell) {
        if (cell.kind <= CellKind::entry || (grid_.has_formulas && !dialect_.takes_formulas) ||
            !is_formula(cell.text, builder_.source().options))
            return cell;
        grid_.has_formulas = true;
        return dialect_.takes_formulas ? GridCell{cell.text, CellKind::entry, cell.is_quoted, true} : cell;
    }

    void keep(GridRow row) {
        if (continued_ < grid_.rows.size()) {
            GridRow& earlier = grid_.rows[continued_++];
            for (const GridCell& cell : row.cells) earlier.append(cell);
            return;
        }
        // More empty rows than this fit no square.
        bare_rows_ += row.is_bare() ? 1 : 0;
        if (!row.is_bare() || bare_rows_ <= row.width + room_for_margins)
            grid_.rows.push_back(std::move(row));
    }

    Dialect dialect_;
    MatrixBuilder& builder_;
    Grid grid_;
    /// Each row begins with a bar, as in Markdown.
    bool is_framed_ = false;
    bool has_numbers_ = false;
    bool has_loose_sign_ = false;
    size_t bare_rows_ = 0;
    std::optional<size_t> first_grouped_;
    /// The row that the next line goes on with.
    size_t continued_ = SIZE_MAX;
};

}  // namespace

void GridRow::append(GridCell cell) {
    if (cell.kind != CellKind::empty) {
        if (cells.empty()) begin = width;
        cells.resize(width, {line.substr(0, 0)});
        cells.push_back(cell);
        ++(cell.kind == CellKind::word ? words : numbers);
    }
    ++width;
}

Grid grid_of(std::string_view text, Dialect dialect, MatrixBuilder& builder) {
    if (!has(text, "Columns 1 ")) refuse_oblong(text, dialect, builder.source());
    return GridMaker(dialect, builder).run(text);
}

bool is_table_comment(std::string_view line) {
    line = trimmed(line);
    // A number sign or a percent sign may be the corner.
    if (line.size() > 1 && has("#%", line[0]) && has(",;\t", line[1])) return false;
    return line.starts_with('%') || line.starts_with("//") ||
           (line.starts_with('#') &&
            (line.starts_with("###") ? !has(line.substr(0, line.find(' ')), ',')
                                     : !is_missing_value(line.substr(0, line.find_first_of(",;\t ")))));
}

CellKind kind_of(std::string_view cell) {
    if (cell.empty()) return CellKind::empty;
    if (parse_short_integer(cell) || is_entry(cell)) return CellKind::entry;
    const bool has_a_letter =
        std::ranges::any_of(cell, [](char c) { return is_in_name(c) && !is_digit(c) && !has("ijI", c); });
    const bool is_range = is_digit(cell[0]) && cell.find_first_of("ijI") == std::string_view::npos &&
                          cell.find_first_of("-+:/") != std::string_view::npos;
    const bool is_word =
        has_a_letter || !has_digit(cell) || has("[<>", cell[0]) || is_letter(cell[0]) || is_range;
    return is_word && !is_missing_value(cell) ? CellKind::word : CellKind::faulty;
}

void doubt(const Source& source, std::string_view piece, std::string_view cause) {
    throw Ambiguity(ErrorKind::input, fmt::format("{}: {}", source.place(piece), cause));
}

}  // namespace jordan
