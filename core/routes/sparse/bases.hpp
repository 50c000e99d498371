// Jordan-Krylov bases of a sparse matrix, in vectors that stay as sparse as they can.
#pragma once

#include "core/base/tasks.hpp"
#include "core/numbers/matrix.hpp"
#include "core/problem/claim.hpp"
#include "core/problem/tuning.hpp"

namespace jordan {

/// Gives each claim that `wants` accepts its basis. The claims come from the sparse route, and are all the
/// factors or one.
void add_sparse_bases(const RationalMatrix& matrix, Claims& claims, const Wants& wants, const Tuning& tuning,
                      Tasks& tasks);

}  // namespace jordan
