// The repeated factors of a polynomial, guessed from its images. They are mostly far shorter than the whole,
// and without them its factoring needs no gcd over Z.
#pragma once

#include "core/base/tasks.hpp"
#include "core/numbers/polynomial.hpp"

namespace jordan {

/// Irreducible polynomials, as hints for `factor`. None if the images are too few.
std::vector<Polynomial> guess_repeated_factors(std::span<const ModPolynomial* const> images, bool integral,
                                               Tasks& tasks);

}  // namespace jordan
