// Totals are known by their names or by their sums.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "jobs/formats/tables/cell_values.hpp"
#include "jobs/formats/tables/labels.hpp"

namespace jordan {
namespace {

/// The rows of a layout, or its columns.
class Lines {
public:
    Lines(Layout& layout, bool are_rows, char mark, const Source& source)
        : layout_(layout), are_rows_(are_rows), mark_(mark), scratch_(source) {}

    size_t size() const { return are_rows_ ? layout_.rows.size() : layout_.columns.size(); }
    size_t length() const { return are_rows_ ? layout_.columns.size() : layout_.rows.size(); }
    bool are_labelled() const {
        return are_rows_ ? layout_.label_column.has_value() : layout_.header != nullptr;
    }
    std::string_view label(size_t line) const {
        return are_rows_ ? layout_.row_label(layout_.rows[line])
                         : layout_.column_label(layout_.columns[line]);
    }
    std::string_view kind() const { return are_rows_ ? "row" : "column"; }

    /// Whether the line has the sums of the others. A grand total may be missing, and decimals rounded. Sums
    /// that are all zero are no evidence on their own.
    bool holds_sums(size_t line, size_t from = 0, bool needs_evidence = true) {
        size_t evidence = 0;
        for (size_t at = from; at < length() && size() > 1; ++at) {
            if (cell(line, at).kind != CellKind::entry && (at == 0 || at + 1 == length())) continue;
            Rational miss;
            bool is_rounded = false;
            for (size_t other = 0; other < size(); ++other) {
                if (cell(other, at).kind > CellKind::entry || cell(other, at).is_formula) return false;
                const Rational value = value_of_cell(cell(other, at), mark_, scratch_);
                is_rounded = is_rounded || (!value.is_integer() && !has(cell(other, at).text, '/'));
                miss += other == line ? -value : value;
            }
            const Rational total = value_of_cell(cell(line, at), mark_, scratch_);
            if (!miss.is_zero() && !(is_rounded && 100 * size_of(miss) <= size_of(total))) return false;
            evidence += total.is_zero() ? 0 : 1;
        }
        return evidence > 0 || !needs_evidence;
    }

    /// Whether the lines but the last begin with 0, 1, 2, ... or 1, 2, 3, ...
    bool are_numbered() const {
        Names names;
        for (size_t line = 0; line + 1 < size(); ++line) names.push_back(cell(line, 0).text);
        return is_numbering(names);
    }

    void remove(size_t line) {
        if (are_rows_) {
            layout_.rows.erase(layout_.rows.begin() + static_cast<ptrdiff_t>(line));
        } else {
            layout_.columns.erase(layout_.columns.begin() + static_cast<ptrdiff_t>(line));
        }
    }

private:
    static double size_of(const Rational& value) {
        return std::abs(fmpz_get_d(value.numerator) / fmpz_get_d(value.denominator));
    }
    GridCell cell(size_t line, size_t at) const {
        return (*layout_.rows[are_rows_ ? line : at])[layout_.columns[are_rows_ ? at : line]];
    }

    Layout& layout_;
    bool are_rows_;
    char mark_;
    MatrixBuilder scratch_;
};

/// A line of totals, and whether both its name and its sums say so.
struct Total {
    size_t line;
    bool is_certain;
};

std::optional<Total> total_among(Lines& lines, bool is_one_too_many) {
    if (lines.size() < 2 || !lines.are_labelled()) return std::nullopt;
    for (const size_t line : {lines.size() - 1, size_t{0}}) {
        const std::string_view label = lines.label(line);
        const bool is_named = names_a_total(label);
        if (!is_named && !label.empty() && lowercase(label) != "all" && !is_one_too_many) continue;
        const bool has_sums = lines.holds_sums(line, 0, !is_named);
        if (has_sums || (is_named && (line > 0 || is_one_too_many)))
            return Total{line, has_sums && (is_named || lowercase(label) == "all")};
    }
    return std::nullopt;
}

}  // namespace

bool names_a_total(std::string_view label) {
    const std::string lower = lowercase(label);
    return std::ranges::any_of(words_of(lower), [](std::string_view word) {
        if (word.ends_with(':')) word.remove_suffix(1);
        return is_one_of(word, {"total", "totals", "sum", "sums", "rowsum", "colsum", "row_total",
                                "col_total", "Σ", "∑", "mean", "average"});
    });
}

void remove_totals(Layout& layout, char decimal_mark, MatrixBuilder& builder) {
    const Source& source = builder.source();
    const Totals given = source.options.totals;
    if (given == Totals::keep || layout.rows.empty() || layout.columns.empty()) return;
    Lines rows(layout, true, decimal_mark, source);
    Lines columns(layout, false, decimal_mark, source);
    std::optional<Total> row = total_among(rows, rows.size() > columns.size());
    std::optional<Total> column = total_among(columns, columns.size() > rows.size());
    // Where one side has no labels, its totals follow from the other's.
    const size_t last_row = rows.size() - 1;
    const size_t last_column = columns.size() - 1;
    if (rows.size() == columns.size() && row.has_value() != column.has_value()) {
        if (!row && rows.holds_sums(last_row)) row = {last_row, false};
        if (!column && columns.holds_sums(last_column)) column = {last_column, false};
    }
    if (given == Totals::drop && !row && !column) {
        if (last_row >= last_column) row = {last_row, true};
        if (last_column >= last_row) column = {last_column, true};
    }
    const size_t height = rows.size() - (row ? 1 : 0);
    if (height != columns.size() - (column ? 1 : 0) && rows.size() == columns.size() &&
        !(row && row->is_certain) && !(column && column->is_certain))
        row = column = std::nullopt;
    for (const auto& [lines, total] : {std::pair(&rows, row), std::pair(&columns, column)}) {
        if (!total) continue;
        builder.note(fmt::format("a {} of totals left out", lines->kind()));
        if (!total->is_certain && given == Totals::automatic)
            builder.warn(
                {}, fmt::format(
                        "a {} is left out as totals; say --totals drop if that is right, or --totals keep",
                        lines->kind()));
        lines->remove(total->line);
    }
    if (row || column || rows.size() != columns.size() || rows.size() < 3) return;
    const auto are_totals = [&](size_t line) {
        return (rows.holds_sums(line) && columns.holds_sums(line, 0, false)) ||
               (columns.holds_sums(line) && rows.holds_sums(line, 0, false));
    };
    if (are_totals(last_row) || (rows.are_labelled() && are_totals(0)) ||
        (!rows.are_labelled() && rows.are_numbered() && rows.holds_sums(last_row, 1)))
        builder.warn({},
                     "a row and a column are taken as entries, though they hold the sums of the others; say "
                     "--totals keep or --totals drop");
}

}  // namespace jordan
