// Over K = Q(z), the matrix A + s z is taken as one over Q. For all but a few s, each of its factors there is
// the norm of one factor over K, with the same blocks and the same Jordan-Krylov basis. So every route and
// proof for Q serves.
#pragma once

#include "core/problem/problem.hpp"
#include "core/problem/structure.hpp"

namespace jordan {

/// As `find_blocks`.
Structure blocks_over_number_field(const Problem& problem, Tasks& tasks);

}  // namespace jordan
