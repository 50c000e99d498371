// Factors of degree up to 3 with small integer coefficients, found by trial.
#pragma once

#include <optional>

#include "core/numbers/polynomial.hpp"

namespace jordan {

/// Bit d says whether d divides the value, for d up to `most`, which is below 64. It takes no branch, as each
/// would be a guess.
uint64_t small_divisors(slong value, int most);

/// An integer of at most so many bits whose products with the roots are algebraic integers. The leading
/// coefficient is such a scale too, but for a matrix of decimals it is hundreds of times longer than it need
/// be.
std::optional<Integer> clearing_scale(const Polynomial& polynomial, size_t most_bits);

/// Moves the factors x - r with a small integer r to `factors`. True if no linear factor can be left.
bool remove_small_roots(Polynomial& polynomial, Factorization& factors);

/// Divides out a factor x^2 + b x + c with small b and c, as small matrices often have. The polynomial has no
/// linear factor.
std::optional<Power> remove_small_quadratic(Polynomial& polynomial);

/// Likewise a cubic factor, whose values at 0, 1 and -1 are small.
std::optional<Power> remove_small_cubic(Polynomial& polynomial);

}  // namespace jordan
