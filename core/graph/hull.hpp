// The hull of some strong components is the set of vertices on paths between them. If they are all that have
// a factor, the rest of the matrix splits off, and the hull alone has that factor's blocks.
#pragma once

#include "core/graph/components.hpp"

namespace jordan {

/// For a vertex of each component. The result increases. It costs the arcs that lie below one and above
/// another.
std::vector<uint32_t> hull_of(const RationalMatrix& matrix, const Components& strong,
                              std::span<const uint32_t> homes);

/// The vertices that paths from these reach, in increasing order.
std::vector<uint32_t> reach_of(const RationalMatrix& matrix, std::span<const uint32_t> starts);

}  // namespace jordan
