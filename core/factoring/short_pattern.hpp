// Irreducibility of a short polynomial, from degree patterns. Modulo a prime that keeps it squarefree, a true
// factor is a product of factors seen there, so its degree is a sum of theirs. A few primes leave no such
// degree.
#pragma once

#include "core/numbers/polynomial.hpp"

namespace jordan {

/// The patterns cost n^3, so beyond this one prime and a lift do better.
inline constexpr size_t short_degree = 100;

enum class Pattern { irreducible, squarefree, unknown };

/// For a degree from twice `least_degree` to `short_degree`, where no factor has a degree below
/// `least_degree`.
Pattern judge_by_patterns(const Polynomial& polynomial, size_t least_degree);

}  // namespace jordan
