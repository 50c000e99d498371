// A strong component with a period h > 1, such as a bipartite graph or a cycle, by the smaller matrix P of
// its walks of length h. Its characteristic polynomial is that of P at x^h, times a power of x. Away from 0,
// the blocks of an eigenvalue are those of its h-th power in P.
#pragma once

#include <optional>

#include "core/base/tasks.hpp"
#include "core/numbers/matrix.hpp"
#include "core/problem/claim.hpp"
#include "core/problem/tuning.hpp"

namespace jordan {

/// A constant diagonal is taken off first, as that of a lazy walk or a Poisson matrix. Nothing if the period
/// is 1, or P is no cheaper. Sizes may be empty.
std::optional<Claims> claims_by_period(const RationalMatrix& component, const Wants& wants,
                                       const Tuning& tuning, Tasks& tasks);

}  // namespace jordan
