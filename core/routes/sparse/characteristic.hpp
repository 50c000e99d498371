// The characteristic polynomial of a large sparse strong component, with no dense elimination. Sequences find
// it modulo primes. Each further block of a factor costs them one more sequence, so the factors with many
// blocks are proven first, from their Smith matrices.
#pragma once

#include <optional>

#include "core/base/tasks.hpp"
#include "core/numbers/matrix.hpp"
#include "core/problem/claim.hpp"
#include "core/problem/tuning.hpp"

namespace jordan {

struct SequenceOutcome {
    /// The proven factors, and the sizes of those that needed them. Nothing if a prime would take more
    /// sequences than are allowed, or if the dense route is cheaper.
    std::optional<Claims> claims{};
    /// In the second case: a guess at all irreducible factors, of which many are repeated.
    std::vector<Polynomial> factors{};
    /// And those whose sizes are proven already.
    Claims proven{};
};

SequenceOutcome claims_by_sequences(const RationalMatrix& matrix, size_t most_sequences, const Tuning& tuning,
                                    Tasks& tasks);

}  // namespace jordan
