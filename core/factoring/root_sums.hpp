// The test of a product of p-adic factors: for a true factor, the sums of the powers of its roots are small
// integers, once a scale has made the roots algebraic integers. Those sums add up over the parts.
#pragma once

#include "core/factoring/hensel.hpp"

namespace jordan {

/// At least log2 of the largest modulus rho of a root, and at least 0. Fujiwara's bound can be n times too
/// large. Each of Graeffe's steps squares the roots, and so takes the square root of that.
double log2_of_radius(const Polynomial& polynomial, size_t steps = 0);

/// Of the sum of these powers for a factor: at most n terms (scale rho)^k.
size_t bits_of_sum(size_t power, const Polynomial& polynomial, double radius_bits, const Integer& scale);

/// Sums as shares of the modulus in 64 bits, so that adding them wraps around as the modulus does.
using Shares = std::vector<uint64_t>;

/// For each factor, those of the powers from 1 up to this.
std::vector<Shares> shares_of(const Lifted& lifted, size_t powers, const Integer& scale);

/// Of a value that is at most the modulus over 2 to this power. Twice the bound leaves room for rounding.
inline uint64_t small_share(size_t bits) {
    return uint64_t{1} << (65 - bits);
}

inline bool is_small(uint64_t share, size_t bits) {
    return share + small_share(bits) < 2 * small_share(bits);
}

/// By the first sum alone, which takes half the lifting: whether no product of the parts has a small one.
bool is_irreducible_by_traces(const Polynomial& polynomial, const Integer& scale, const LocalFactors& local,
                              Tasks& tasks);

}  // namespace jordan
