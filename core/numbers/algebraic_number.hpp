// The arithmetic of a number field Q[z]/(g), on FLINT's polynomials over Q.
#pragma once

#include "core/numbers/element.hpp"

namespace jordan {

/// The 0 of the field with this monic modulus.
std::unique_ptr<FieldNumber> algebraic_zero(const Coordinates& modulus);

}  // namespace jordan
