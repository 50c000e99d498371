// Primes at which the modulus of a number field has roots, and what the images there give.
#pragma once

#include "core/numbers/multi_polynomial.hpp"

namespace jordan {

/// Up to this degree, primes at which the modulus has all its roots are common.
inline constexpr size_t largest_split_field = 4;

/// Of the modulus of the constants, each once. None if the prime divides a denominator.
std::vector<ulong> roots_of_modulus(const Field& constants, ulong prime);
std::vector<ulong> distinct_roots(const ModPolynomial& polynomial);

/// Of monic polynomials, over a field of at most that degree. It spares the swell of remainders.
MultiPolynomial gcd_by_images(const MultiPolynomial& a, const MultiPolynomial& b);

}  // namespace jordan
