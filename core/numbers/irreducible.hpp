// What FLINT knows of polynomials over fields: factors over a finite one, irreducibility, and Conway's
// polynomials.
#pragma once

#include "core/numbers/field_polynomial.hpp"

namespace jordan {

/// Of a monic polynomial over a finite field. They are monic, in no order.
std::vector<FieldPower> factors_over_finite(const Field& field, const FieldPolynomial& polynomial);

/// For a monic polynomial, over any field.
bool is_irreducible(const Field& field, const FieldPolynomial& polynomial);

/// Nothing if it is not in FLINT's table.
std::optional<Element> conway_polynomial(const Integer& prime, size_t degree);

}  // namespace jordan
