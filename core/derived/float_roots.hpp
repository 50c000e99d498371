// The roots of a well-conditioned polynomial, such as that of a random matrix, in floats alone. The rounding
// errors are bounded, so the discs are proven.
#pragma once

#include "core/numbers/ball.hpp"

namespace jordan {

/// It holds a root, within the modulus of `radius`.
struct RootDisc {
    Ball centre;
    Ball radius;
};

/// One for each start. The starts count in units of 2^unit. Nothing where floats do not suffice.
std::optional<std::vector<RootDisc>> discs_in_floats(const Polynomial& polynomial, slong unit,
                                                     std::vector<Float> points);

}  // namespace jordan
