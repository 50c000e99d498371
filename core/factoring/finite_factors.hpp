// Factoring over any finite field. In a small characteristic it is done on packed polynomials, and otherwise
// by FLINT.
#pragma once

#include "core/packed/packed_polynomial.hpp"

namespace jordan {

/// Of a monic polynomial, in no order. Coefficients go by their numbers.
Factorization finite_factors(const Polynomial& polynomial, const PackedArithmetic& arithmetic, Tasks& tasks);

}  // namespace jordan
