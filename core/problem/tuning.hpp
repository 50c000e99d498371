// For tests. It changes the way to the answer, never the answer.
#pragma once

#include <functional>
#include <vector>

#include "core/numbers/integer.hpp"

namespace jordan {

/// Sends a matrix of any size or density through the primes, with one proof favoured, or along the sparse
/// route. `relations` is `primes` on a block sequence.
enum class Forced { nothing, witnesses, primes, relations, sparse };

/// The turns of the sparse route that most matrices never take.
enum class Detour {
    unlucky_prime,
    long_lift,
    other_side,
    dense_core,
    long_rows,
    kronecker,
    replay,
    dense_blocks,
    rank_one_update,
    proven_part,
    dense_characteristic,
    minimal_polynomial,
    period,
    count
};

struct Tuning {
    /// Narrow primes to use before all others.
    std::vector<ulong> primes;
    Forced forced = Forced::nothing;
    /// Scales the sizes from which the sparse route takes its detours, so that small matrices reach them.
    double patience = 1;
    std::function<void(Detour)> on_detour{};

    bool favours_primes() const { return forced == Forced::primes || forced == Forced::relations; }
    void note(Detour detour) const {
        if (on_detour) on_detour(detour);
    }
};

}  // namespace jordan
