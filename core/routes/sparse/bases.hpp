// Jordan-Krylov bases of a sparse matrix, in vectors that stay as sparse as they can.
#pragma once

#include "core/base/tasks.hpp"
#include "core/numbers/matrix.hpp"
#include "core/problem/claim.hpp"
#include "core/problem/tuning.hpp"

namespace jordan {

/// For each claim that `wants` accepts, a primitive vector of each of its sizes, in their order. The claims
/// come from the sparse route, and are all the factors or one.
std::vector<IntegerRows> sparse_bases(const RationalMatrix& matrix, const Claims& claims, const Wants& wants,
                                      const Tuning& tuning, Tasks& tasks);

}  // namespace jordan
