// Whether a polynomial is irreducible, by FLINT alone.
#pragma once

#include "core/numbers/field_polynomial.hpp"

namespace jordan {

/// For a monic polynomial, over any field.
bool is_irreducible(const Field& field, const FieldPolynomial& polynomial);

}  // namespace jordan
