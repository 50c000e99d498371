// A small matrix with small entries, solved over Q in machine words: no primes, and nothing left to prove.
#pragma once

#include <optional>

#include "core/base/tasks.hpp"
#include "core/numbers/matrix.hpp"
#include "core/problem/claim.hpp"

namespace jordan {

/// Nothing if the matrix is not small, or a number outgrows a word on the way.
std::optional<Claims> solve_small(const RationalMatrix& matrix, const Wants& wants, Tasks& tasks);

}  // namespace jordan
