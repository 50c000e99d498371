// Tells labels that are numbers from entries.
#pragma once

#include <span>

#include "jobs/formats/tables/table_layout.hpp"

namespace jordan {

using GridRows = std::vector<const GridRow*>;
using Names = std::vector<std::string>;

/// In lower case.
Names names_across(const GridRow& row, size_t first_column);
Names names_down(std::span<const GridRow* const> rows, size_t column);

/// 0, 1, 2, ... or 1, 2, 3, ...
bool is_numbering(const Names& names);
/// The same names, each once, in any order.
bool are_same_names(Names one, Names other);

/// Whether the first row and the column `corner` are labels, though the row holds numbers. Refuses where
/// they could as well be entries, with the empty corner for a zero.
bool has_numeric_labels(const Source& source, const GridRows& rows, size_t corner);

/// Whether a column of numbers under this header is labels, where the rows are one cell too long without.
bool is_index_column(const GridRow& header, const GridRows& rows, size_t column);

}  // namespace jordan
