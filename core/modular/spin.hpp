// Spinning: take vectors, and follow each under A until it depends on what came before, until they span
// the space. One prime finds the lengths of the chains; other primes follow that plan in matrix products.
#pragma once

#include <functional>

#include "core/modular/presentation.hpp"
#include "core/modular/residue_matrix.hpp"

namespace jordan {

struct SpinPlan {
    /// Integer vectors. Their chains are a basis modulo a prime, and so over Q.
    WordRows generators;
    std::vector<size_t> lengths;
};

struct Spun {
    SpinPlan plan;
    Presentation presentation;
};

/// `candidate` writes the next integer vector to try into a zero row. Costs n products with one vector,
/// and n^3 / 3 for the elimination.
Spun spin(const Reducible& matrix, ulong prime, const std::function<void(double*)>& candidate, Tasks& tasks);

/// The presentations at those of the primes where the plan holds. With `tasks`, other threads may help.
std::vector<Presentation> follow(const Reducible& matrix, const SpinPlan& plan, std::span<const ulong> primes,
                                 Tasks* tasks = nullptr);

}  // namespace jordan
