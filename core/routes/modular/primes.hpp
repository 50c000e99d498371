// The primes of one computation: distinct, and in a fixed order.
#pragma once

#include <cmath>
#include <vector>

#include "core/base/tasks.hpp"
#include "core/kernels/word_rows.hpp"
#include "core/numbers/integer.hpp"

namespace jordan {

/// The 23-bit primes multiply to over 11 million bits. A bound up to this leaves room for unlucky ones.
inline constexpr double bits_in_supply = 8e6;

/// The bits of a 23-bit prime near the start of the supply, for estimates.
inline constexpr double bits_of_a_prime = 22.9;

/// At most log2 of the prime.
inline double log2_below(ulong prime) {
    return std::log2(static_cast<double>(prime)) - 1e-6;
}

class Primes {
public:
    /// `chosen` are 23-bit primes that come first, so that a test can force an unlucky event.
    explicit Primes(std::vector<ulong> chosen = {}) : chosen_(std::move(chosen)) {}

    /// A prime of at most `limit`, which is `limit_of_23_bit_primes` or more.
    ulong next(ulong limit = limit_of_23_bit_primes);

private:
    std::vector<ulong> chosen_;
    size_t used_ = 0;
    ulong last_short_ = limit_of_23_bit_primes;
    ulong last_long_ = UWORD_MAX;
};

}  // namespace jordan
