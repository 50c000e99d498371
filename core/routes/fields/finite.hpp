// Over a finite field the arithmetic is exact as it stands. One spin gives the characteristic polynomial and
// generators of the space, and the paper's pipeline gives the blocks. Nothing is left to prove.
#pragma once

#include "core/problem/problem.hpp"
#include "core/problem/structure.hpp"

namespace jordan {

/// As `find_blocks`.
Structure blocks_over_finite_field(const Problem& problem, Tasks& tasks);

/// Of the matrix modulo a 23-bit prime that divides no denominator.
ModPolynomial characteristic_modulo(const RationalMatrix& matrix, ulong prime, Tasks& tasks);

}  // namespace jordan
