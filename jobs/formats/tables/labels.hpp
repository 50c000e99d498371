// Labels, and their twins on the other side of a table.
#pragma once

#include "jobs/formats/tables/layout.hpp"

namespace jordan {

using Names = std::vector<std::string_view>;

bool are_distinct(Names names);

/// 0, 1, 2, ... or 1, 2, 3, ...
bool is_numbering(const Names& names);

/// For each label down, the place of its twin across. Twins may differ in case and punctuation, and in what
/// all labels of one side have in common, as X2 and [2,] do.
std::optional<std::vector<size_t>> twins_of(const Names& down, const Names& across);

/// Such as "id" or "node".
bool names_an_index(std::string_view corner);

/// Whether these name the two ends of edges.
bool name_ends_of_edges(const Names& names);

}  // namespace jordan
