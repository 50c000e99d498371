// Accounts for each cell of a table, by the rules of docs/formats.md: as an entry, as a label, as a total, or
// as text beside the table.
#pragma once

#include "jobs/formats/tables/grid.hpp"

namespace jordan {

struct Layout {
    /// The cells of the matrix, which need not be square.
    GridRows rows;
    std::vector<size_t> columns;
    const GridRow* header = nullptr;
    /// 1 if the header has no corner, and so stands one cell to the left of its columns.
    size_t header_shift = 0;
    std::optional<size_t> label_column;
    /// The other rows, from the nearest.
    GridRows above;
    GridRows below;

    std::string_view column_label(size_t column) const {
        return header == nullptr ? std::string_view() : (*header)[column - header_shift].text;
    }
    std::string_view row_label(const GridRow* row) const {
        return label_column ? (*row)[*label_column].text : std::string_view();
    }
};

/// The steps, in their order.
Layout find_body(const Grid& grid, char delimiter, MatrixBuilder& builder);
void settle_empty_lines(Layout& layout, MatrixBuilder& builder);
void remove_totals(Layout& layout, char decimal_mark, MatrixBuilder& builder);
/// For a square layout. Columns with the rows' labels in another order go by their labels.
void match_labels(Layout& layout, MatrixBuilder& builder);

bool names_a_total(std::string_view label);

}  // namespace jordan
