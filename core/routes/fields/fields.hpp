// The way over a number field.
#pragma once

#include "core/problem/problem.hpp"
#include "core/problem/structure.hpp"

namespace jordan {

/// As `find_blocks`.

Structure blocks_over_number_field(const Problem& problem, Tasks& tasks);

}  // namespace jordan
