// A small matrix, with a prime in each lane of the vector unit. One spin gives the invariant factors modulo
// each prime; they are lifted, the first is factored, and the many-primes proof proves them. docs/proofs.md
// has the argument.
#pragma once

#include <optional>

#include "core/base/tasks.hpp"
#include "core/numbers/matrix.hpp"
#include "core/problem/claim.hpp"

namespace jordan {

/// Beyond this order the residues of one spin outgrow the cache.
inline constexpr size_t small_order = 96;

/// The proven claims of all factors. Nothing if a prime was unlucky, or the bounds need too many.
std::optional<Claims> solve_small(const RationalMatrix& matrix, Tasks& tasks);

}  // namespace jordan
