// Several primes at once, one in each lane of the vector kernels.
#pragma once

#include <array>

#include "core/kernels/word_rows.hpp"
#include "core/routes/modular/prime_rounds.hpp"

namespace jordan {

inline constexpr size_t lane_count = row_padding;

class Lanes {
public:
    /// A round whose batches fill the lanes.
    static Round round(double bits, ulong limit) { return {bits, limit, lane_count, true}; }

    explicit Lanes(std::span<const ulong> primes) {
        for (size_t lane = 0; lane < lane_count; ++lane) {
            primes_[lane] = primes[lane];
            moduli_[lane] = modulus_of(primes_[lane]).prime;
            inverses_[lane] = modulus_of(primes_[lane]).inverse;
        }
    }

    std::span<const ulong> primes() const { return primes_; }
    ulong operator[](size_t lane) const { return primes_[lane]; }
    LaneModuli moduli() const { return {moduli_.data(), inverses_.data()}; }

private:
    std::array<ulong, lane_count> primes_{};
    std::array<double, lane_count> moduli_{};
    std::array<double, lane_count> inverses_{};
};

}  // namespace jordan
