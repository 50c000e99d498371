// The ways over fields other than Q.
#pragma once

#include "core/problem/problem.hpp"
#include "core/problem/structure.hpp"

namespace jordan {

/// As `find_blocks`.
Structure blocks_over_finite_field(const Problem& problem, Tasks& tasks);

Structure blocks_over_number_field(const Problem& problem, Tasks& tasks);

/// Of the matrix modulo a 23-bit prime that divides no denominator.
ModPolynomial characteristic_modulo(const RationalMatrix& matrix, ulong prime, Tasks& tasks);

}  // namespace jordan
