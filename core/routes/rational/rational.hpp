// The way over Q: the routes prove the factors and their sizes, and the pipeline in integers adds what is
// left.
#pragma once

#include "core/problem/problem.hpp"
#include "core/problem/structure.hpp"

namespace jordan {

/// As `find_blocks`.
Structure blocks_over_q(const Problem& problem, Tasks& tasks);

}  // namespace jordan
