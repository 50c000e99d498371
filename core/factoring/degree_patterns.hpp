// Irreducibility from degree patterns. Modulo a prime that keeps the polynomial squarefree, a true factor
// is a product of factors seen there, so its degree is a sum of theirs. A few primes leave no such degree.
#pragma once

#include "core/numbers/polynomial.hpp"
#include "core/tasks.hpp"

namespace jordan {

enum class Verdict { irreducible, squarefree, unknown };

Verdict judge_by_patterns(const Polynomial& polynomial, bool no_linear_factor, Tasks& tasks);

}  // namespace jordan
