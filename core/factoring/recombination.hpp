// Zassenhaus's method, with little lifting. A true factor is a product of factors modulo p, and the sums of
// its roots and of their squares are small integers. Some dozens of p-adic bits show which products can have
// that, which is all that an irreducible polynomial needs; only those products are lifted further.
#pragma once

#include <optional>

#include "core/base/tasks.hpp"
#include "core/numbers/polynomial.hpp"

namespace jordan {

/// The irreducible factors of a primitive polynomial that x does not divide. Nothing if it does not seem
/// squarefree, or if the search finds too little before too many products have been tried: van Hoeij's
/// method suits those.
std::optional<std::vector<Polynomial>> factor_by_recombination(const Polynomial& polynomial, Tasks& tasks);

}  // namespace jordan
