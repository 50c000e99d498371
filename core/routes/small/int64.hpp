// The small route for the commonest jobs, whose numbers all fit 64-bit integers. At these orders the
// arithmetic is a microsecond or so, and big integers and the heap would cost several times that. The proof
// is the same.
#pragma once

#include <array>
#include <optional>

#include "core/base/tasks.hpp"
#include "core/numbers/integer.hpp"

namespace jordan {

/// The largest degree, and the largest order of a matrix that stays in 64-bit integers.
inline constexpr size_t int64_order = 20;

/// The coefficients have a modulus below this.
inline constexpr slong int64_limit = slong{1} << 46;

struct Int64Polynomial {
    size_t degree;
    /// From the constant up to the leading 1. The rest is not set.
    std::array<slong, int64_order + 1> coefficients;

    /// Divides by `divisor` as often as it goes within `int64_limit`, and says how often.
    size_t remove(const Int64Polynomial& divisor);
};

struct Int64Factor {
    Int64Polynomial polynomial;
    /// The first is its exponent in the polynomial that was factored.
    std::array<uint8_t, int64_order> blocks;
    size_t block_count;
};

struct Int64Factors {
    std::array<Int64Factor, int64_order> all;
    size_t count = 0;

    std::span<Int64Factor> list() { return {all.data(), count}; }
    std::span<const Int64Factor> list() const { return {all.data(), count}; }
};

/// The irreducible factors, in the order of `precedes`. False if one does not fit.
bool factor_in_int64(Int64Polynomial polynomial, Int64Factors& factors, Tasks& tasks);

/// The proven factors and blocks of the integer matrix with these entries, row by row. False if a number is
/// too large, or a prime unlucky. The order is from 1 to `int64_order`.
bool solve_in_int64(std::span<const slong> entries, size_t order, Int64Factors& factors, Tasks& tasks);

}  // namespace jordan
