// The chains of a small matrix modulo one prime after another. A spin takes as many primes as the vector
// unit has lanes, and all must give chains of the same lengths.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <vector>

#include "core/kernels/word_rows.hpp"
#include "core/routes/modular/primes.hpp"

namespace jordan {

// Garner lifts from the primes so: with M_k the product of the first k, a number is the sum of its digits
// d_k times M_k.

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

template <size_t most_order>
class ChainResidues {
public:
    /// The doubles that it works in.
    static constexpr size_t room(size_t order, size_t lanes) {
        return ((3 * order + 8) * (order + 1) + order) * lanes;
    }

    /// The matrix is as `LaneSpin` has it, and `work` has that room.
    void start(size_t order, const double* digits, size_t planes, bool is_plain, double* work) {
        spin_ = {order,
                 digits,
                 planes,
                 is_plain,
                 work,
                 lengths_.data(),
                 work + room(order, lanes_) - order * lanes_};
    }

    /// Goes on to the next prime of the table. False if it is unlucky.
    bool next() {
        lane_ = taken_++ % lanes_;
        if (lane_ != 0) return true;
        const size_t chains =
            kernels().spin_lanes(spin_, {&garner().primes[taken_ - 1], &garner().inverses[taken_ - 1]});
        if (taken_ == 1) chains_ = chains;
        const uint32_t* const own = std::exchange(spin_.lengths, later_lengths_.data());
        return chains > 0 && std::ranges::equal(lengths(), std::span(own, chains));
    }

    /// How many primes it has gone to.
    size_t taken() const { return taken_; }
    std::span<const uint32_t> lengths() const { return {lengths_.data(), chains_}; }
    /// The chains' polynomials lie end to end, without their leading ones.
    double coefficient(size_t place) const { return spin_.coefficients[place * lanes_ + lane_]; }

private:
    LaneSpin spin_{};
    size_t lanes_ = kernels().lanes;
    size_t taken_ = 0;
    size_t lane_ = 0;
    size_t chains_ = 0;
    std::array<uint32_t, 2 * most_order> lengths_;
    std::array<uint32_t, 2 * most_order> later_lengths_;
};

}  // namespace jordan
