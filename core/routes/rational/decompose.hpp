// Splits a matrix into its components, and gives each to the route that the chooser names.
#pragma once

#include "core/base/tasks.hpp"
#include "core/numbers/matrix.hpp"
#include "core/problem/claim.hpp"
#include "core/problem/tuning.hpp"

namespace jordan {

/// The proven factors of the characteristic polynomial, in the order of `precedes`. Those that `wants`
/// accepts have proven sizes, unless the entries or the roots are so long that the pipeline over Q does
/// better; then, and for other repeated factors, the sizes may be empty. `hints` are irreducible, and may be
/// the factors.
Claims proven_claims(const RationalMatrix& matrix, const Wants& wants, const std::vector<Polynomial>& hints,
                     const Tuning& tuning, Tasks& tasks);

/// The same along the dense routes alone, for a weakly connected matrix.
Claims dense_claims(const RationalMatrix& matrix, const Wants& wants, const std::vector<Polynomial>& hints,
                    const Tuning& tuning, Tasks& tasks);

}  // namespace jordan
