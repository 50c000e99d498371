// The paper's pipeline modulo a prime. It runs in the Krylov basis, where a product with A costs n for
// each chain instead of n^2.
#pragma once

#include "core/base/tasks.hpp"
#include "core/krylov/space.hpp"
#include "core/routes/modular/presentation.hpp"

namespace jordan {

/// Whether the factors stay squarefree, coprime and of full degree modulo the prime.
bool is_admissible(const Factorization& factors, ulong prime);

/// The block sizes of each factor at an admissible prime; the true sizes dominate them. The factors multiply
/// to the characteristic polynomial modulo the prime. May throw UnluckyPrime.
std::vector<Partition> sizes_modulo(const Presentation& presentation, const Factorization& factors,
                                    Tasks& tasks);

}  // namespace jordan
