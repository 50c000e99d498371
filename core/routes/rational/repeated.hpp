// The repeated factors alone, with no characteristic polynomial over Q. They are guessed modulo a few primes,
// and their blocks are proven one by one. What they leave of the characteristic polynomial is squarefree if
// it is so modulo one prime.
#pragma once

#include <optional>

#include "core/base/tasks.hpp"
#include "core/numbers/matrix.hpp"
#include "core/problem/claim.hpp"
#include "core/problem/tuning.hpp"

namespace jordan {

/// The proven claims of all factors of multiplicity 2 or more. Nothing where the whole polynomial is the
/// cheaper way, or the primes were unlucky.
std::optional<Claims> repeated_claims(const RationalMatrix& matrix, const Tuning& tuning, Tasks& tasks);

}  // namespace jordan
