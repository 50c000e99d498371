// The method to compare against, on FLINT alone: factor the characteristic polynomial, and take exact ranks
// of the powers of f(A) until the rest is forced.
#pragma once

#include "core/numbers/matrix.hpp"
#include "core/problem/structure.hpp"

namespace jordan {

Structure solve_by_ranks(const RationalMatrix& matrix);

}  // namespace jordan
