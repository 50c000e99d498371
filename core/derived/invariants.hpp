// What the blocks say of the whole matrix.
#pragma once

#include "core/problem/structure.hpp"

namespace jordan {

/// Unknown if factors were left out, and those that are there do not deny it.
std::optional<bool> is_diagonalizable(const Structure& structure);

/// The i-th is the product of each factor to the size of its i-th block.
std::vector<FieldPolynomial> invariant_factors(const Structure& structure);

/// These need all factors, or else the invariant factors.
FieldPolynomial characteristic_polynomial(const Structure& structure);
FieldPolynomial minimal_polynomial(const Structure& structure);

}  // namespace jordan
