// Finds the matrix in a grid of cells: below the titles, beside the labels, between the empty lines.
#pragma once

#include "jobs/formats/source.hpp"
#include "jobs/text/cells.hpp"

namespace jordan {

struct GridRow {
    GridRow(std::vector<Cell> row, std::string_view place, bool is_after_blank);

    std::vector<Cell> cells;
    /// Where it begins in the text.
    std::string_view start;
    bool follows_blank_line;
    /// The first and one past the last column that is not empty; both 0 in a row of bare delimiters.
    size_t begin = 0;
    size_t end;

    std::string_view at(size_t column) const {
        return column < cells.size() ? cells[column].text : std::string_view();
    }
    bool is_bare() const { return end == 0; }
};

/// A doubt that a flag settles. Another delimiter would not.
struct Ambiguity : Failure {
    using Failure::Failure;
};
[[noreturn]] void doubt(const Source& source, std::string_view piece, std::string_view cause);

/// The cells of the matrix, which need not be square.
struct Layout {
    std::vector<const GridRow*> rows;
    std::vector<size_t> columns;
    std::vector<std::pair<std::string_view, std::string>> warnings;
};

Layout find_layout(const Source& source, const std::vector<GridRow>& grid, char delimiter);

/// A word, and not a number that went wrong such as NaN, 3+2i or (5).
bool is_text(std::string_view cell);

/// A number, perhaps with a decimal comma or with marks between the thousands.
bool is_numeric(std::string_view cell);

}  // namespace jordan
