// The way into the mathematics: a problem in, a proven structure out, over any field.
#pragma once

#include "core/problem/problem.hpp"
#include "core/problem/structure.hpp"

namespace jordan {

/// Throws a Failure of kind `input` for a factor, characteristic polynomial or basis that does not fit.
Structure solve(const Problem& problem, Tasks& tasks);

}  // namespace jordan
