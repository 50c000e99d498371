// The primes of the small route, and Garner's way to lift from them. With M_k the product of the first k
// primes, a number is the sum of its digits d_k times M_k.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "core/routes/modular/primes.hpp"

namespace jordan {

/// The cost of lifting grows with the square of this, so longer entries take the other routes.
inline constexpr size_t primes_in_lanes = 160;
inline constexpr double bits_in_lanes = bits_of_a_prime * primes_in_lanes;

struct GarnerTable {
    /// The 23-bit primes, from the largest, and 1 / p.
    std::array<double, primes_in_lanes> primes{};
    std::array<double, primes_in_lanes> inverses{};
    /// At most log2 M_k.
    std::array<double, primes_in_lanes + 1> bits{};
    std::vector<double> weights;

    GarnerTable();
    /// Modulo prime k: -M_i / M_k for each i < k, and then 1 / M_k.
    const double* row(size_t k) const { return &weights[k * (k + 1) / 2]; }
};

const GarnerTable& garner();

/// Of modulus at most p/2 + 2. Adding and taking away 1.5 * 2^52 rounds to the nearest integer.
inline double least_residue(double x, double prime, double inverse) {
    constexpr double rounder = 0x1.8p52;
    return x - ((x * inverse + rounder) - rounder) * prime;
}

}  // namespace jordan
