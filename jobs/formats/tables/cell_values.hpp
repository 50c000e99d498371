// The numbers in the cells of a table, with their decimal marks, marks between thousands and percent signs.
#pragma once

#include "jobs/formats/tables/grid.hpp"
#include "jobs/syntax/value.hpp"

namespace jordan {

/// A number or an expression. A date, a range such as 5-9, and an accountant's (5) are none.
bool is_entry(std::string_view cell);

/// Such as 1+2i, sqrt(2) or z. It could be a label too.
bool is_formula(std::string_view cell, const ReadOptions& options);

/// A cell whose comma or point cannot part thousands settles the decimal mark.
char decimal_mark(const Source& source, const GridRows& rows, std::span<const size_t> columns,
                  char delimiter);

/// For any but a formula.
Rational value_of_cell(const GridCell& cell, char mark, MatrixBuilder& builder);

}  // namespace jordan
