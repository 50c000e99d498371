// The way into the mathematics: a matrix and a request in, a proven structure out.
#pragma once

#include "core/base/tasks.hpp"
#include "core/problem/request.hpp"
#include "core/problem/structure.hpp"

namespace jordan {

/// Throws a Failure of kind `input` for a factor, characteristic polynomial or basis that does not fit.
Structure solve(const RationalMatrix& matrix, const Request& request, Tasks& tasks);

}  // namespace jordan
