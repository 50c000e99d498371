// Determinants and resultants of polynomials, each up to a rational factor.
#pragma once

#include "core/base/tasks.hpp"
#include "core/numbers/multi_polynomial.hpp"

namespace jordan {

using PolynomialRows = std::vector<std::vector<MultiPolynomial>>;

/// The matrix is not empty.
MultiPolynomial determinant(PolynomialRows rows, Tasks& tasks);

/// The leading coefficient of the subresultant of this index. Where the leading coefficients of f and g do
/// not both vanish, those of the indices below k vanish just if the two share a factor of degree k. For index
/// 0 it may be a root of the resultant, with the same zeros.
MultiPolynomial subresultant(MultiPolynomial f, MultiPolynomial g, size_t variable, size_t index,
                             Tasks& tasks);

/// With the engine's own factoring where there is one variable.
std::vector<MultiPolynomial> distinct_factors(const MultiPolynomial& polynomial, Tasks& tasks);

/// Of a matrix modulo a prime, row by row.
ulong determinant_modulo(std::span<const ulong> entries, size_t order, const nmod_t& modulus);

}  // namespace jordan
