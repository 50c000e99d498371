// Lifts the factors of a polynomial modulo a prime to a power of it.
#pragma once

#include <vector>

#include "core/base/tasks.hpp"
#include "core/numbers/polynomial.hpp"

namespace jordan {

using LocalFactors = std::vector<ModPolynomial>;

/// Monic factors modulo a power of the prime that has at least this many bits, in the same order.
struct Lifted {
    std::vector<Polynomial> factors;
    Integer modulus;

    Lifted() = default;
    /// `local` are monic and coprime, and their product is the polynomial but for a unit.
    Lifted(const Polynomial& polynomial, const LocalFactors& local, size_t bits, Tasks& tasks);
    /// Just one monic factor, which is coprime to its cofactor.
    Lifted(const Polynomial& polynomial, const ModPolynomial& part, size_t bits, Tasks& tasks);

    struct Parts {
        Polynomial factor;
        Polynomial cofactor;
    };
    /// The product of some factors as a primitive polynomial, if it divides `whole`. The multiplier is no
    /// multiple of the prime, and should clear its denominators.
    std::optional<Parts> true_factor(const Polynomial& whole, std::span<const size_t> chosen,
                                     const Integer& multiplier) const;
};

/// Up to so many bits, the lifting stays in 64-bit integers, for a prime of up to 5 bits.
inline constexpr size_t bits_lifted_in_int64 = 58;

}  // namespace jordan
