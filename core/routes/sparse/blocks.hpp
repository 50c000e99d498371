// The Jordan blocks of one factor in a sparse matrix, from its Smith matrix, with no characteristic
// polynomial. Each level proves the number of blocks that are left: a matching bounds it from below, and one
// prime from above. docs/proofs.md has the argument.
#pragma once

#include <optional>

#include "core/base/tasks.hpp"
#include "core/krylov/space.hpp"
#include "core/numbers/matrix.hpp"
#include "core/numbers/polynomial.hpp"
#include "core/packed/arithmetic.hpp"
#include "core/problem/tuning.hpp"

namespace jordan {

/// For an irreducible f. Empty if f is no factor, and nothing if the Smith matrix fills in so far that the
/// many-primes proof is the better proof. A multiplicity that is known saves the last levels. With an
/// arithmetic, all is over that finite field, by the numbers of its elements; then it never gives up.
std::optional<Partition> sparse_blocks(const RationalMatrix& matrix, const Polynomial& factor,
                                       std::optional<size_t> multiplicity, const Tuning& tuning, Tasks& tasks,
                                       const PackedArithmetic* finite = nullptr);

}  // namespace jordan
