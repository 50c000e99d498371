// What the blocks say of the whole matrix.
#pragma once

#include "core/problem/field_structure.hpp"
#include "core/problem/structure.hpp"

namespace jordan {

/// Unknown if factors were left out, and those that are there do not deny it.
std::optional<bool> is_diagonalizable(const Structure& structure);

/// The i-th is the product of each factor to the size of its i-th block.
std::vector<Polynomial> invariant_factors(const std::vector<FactorStructure>& factors);

std::vector<FieldPolynomial> invariant_factors(const FieldStructure& structure);

/// From the invariant factors.
Polynomial characteristic_polynomial(const Structure& structure);
Polynomial minimal_polynomial(const Structure& structure);
FieldPolynomial characteristic_polynomial(const FieldStructure& structure);
FieldPolynomial minimal_polynomial(const FieldStructure& structure);

}  // namespace jordan
