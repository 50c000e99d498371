// The arithmetic of a finite field GF(p)[z]/(g), and its polynomials, on FLINT's fq_default.
#pragma once

#include "core/numbers/field_polynomial.hpp"

namespace jordan {

/// The 0 of the field with this monic modulus.
std::unique_ptr<FieldNumber> finite_zero(const Integer& prime, const Coordinates& modulus);

/// Of a monic polynomial. They are monic, in no order.
std::vector<FieldPower> factors_over_finite(const FieldPolynomial& polynomial);
bool is_irreducible_over_finite(const FieldPolynomial& polynomial);
/// The base is reduced, and the exponent is not negative.
FieldPolynomial power_over_finite(const FieldPolynomial& base, const Integer& exponent,
                                  const FieldPolynomial& modulus);

/// Nothing if it is not in FLINT's table.
std::optional<Coordinates> conway_polynomial(const Integer& prime, size_t degree);

}  // namespace jordan
