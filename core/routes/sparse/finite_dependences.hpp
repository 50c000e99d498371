// The dependences among sparse rows over a finite field: sparse pivots first, and the core that they leave on
// packed rows.
#pragma once

#include "core/numbers/sparse_vector.hpp"
#include "core/packed/arithmetic.hpp"
#include "core/problem/tuning.hpp"

namespace jordan {

/// A basis of the combinations of the rows that are 0. Each ends in a row that is in no other. Entries go by
/// their numbers.
std::vector<SparseVector> finite_dependences(std::span<const SparseVector> rows, size_t width,
                                             const PackedArithmetic& arithmetic, const Tuning& tuning,
                                             Tasks& tasks);

}  // namespace jordan
