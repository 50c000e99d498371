// Degree patterns of polynomials of degree up to 16 modulo primes up to 61, in 16-bit lanes and without
// allocation. The trace of the k-th power of Frobenius on F_p[x]/(f) counts the roots of f in F_(p^k).
#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "core/numbers/polynomial.hpp"

namespace jordan {

inline constexpr size_t short_degree = 16;

/// Above the degree, so that a count modulo the prime is the count; and a sum of 16 products fits 16 bits.
inline constexpr std::array<uint16_t, 12> short_primes{17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61};

/// Bit k is set if some factors modulo the prime have degrees that sum to k, for k up to half the degree.
/// Nothing if the polynomial is not squarefree of full degree there.
std::optional<uint32_t> short_degree_sums(const Polynomial& polynomial, uint16_t prime);

}  // namespace jordan
