// The many-primes proof on a sparse matrix, for the deep graphs whose Smith matrices fill in. One prime plans
// an elimination, and all others replay it, with SIMD across primes, and grow the chains from it. It always
// ends, and each chain vector costs one sparse solve for each prime of Hadamard's bound.
#pragma once

#include <optional>

#include "core/base/tasks.hpp"
#include "core/krylov/space.hpp"
#include "core/numbers/matrix.hpp"
#include "core/numbers/polynomial.hpp"
#include "core/problem/tuning.hpp"

namespace jordan {

/// As `sparse_blocks`.
Partition replayed_blocks(const RationalMatrix& matrix, const Polynomial& factor,
                          std::optional<size_t> multiplicity, const Tuning& tuning, Tasks& tasks);

/// About its multiply-adds, for the shifted matrix and this many chain vectors.
double cost_of_replay(const RationalMatrix& shifted, size_t blocks);

}  // namespace jordan
