// Spinning: take vectors, and follow each under A until it depends on what came before, until they span
// the space. One prime finds the lengths of the chains; other primes follow that plan in matrix products.
#pragma once

#include "core/routes/modular/condensed.hpp"
#include "core/routes/modular/presentation.hpp"

namespace jordan {

struct SpinPlan {
    /// Integer vectors. Their chains are a basis modulo a prime, and so over Q.
    WordRows generators;
    std::vector<size_t> lengths;
};

struct Spun {
    SpinPlan plan;
    Presentation presentation;

    void transfer(Archive& archive) { archive(plan.generators, plan.lengths, presentation); }
};

enum class Spinning { by_price, directly, condensed };

/// Takes the candidates in turn, and may ask for some that it does not need. Costs n products with A, and n^3
/// / 3 for an elimination; or twice that where it condenses A first, to make the products quick.
Spun spin(const PreparedMatrix& matrix, ulong prime, const Candidates& candidates, Tasks& tasks,
          Spinning way = Spinning::by_price);

/// From random vectors, modulo a 23-bit prime that divides no denominator.
Presentation presentation_modulo(const RationalMatrix& matrix, ulong prime, Tasks& tasks);

/// The presentations at those of the primes where the plan holds. With `tasks`, other threads may help.
std::vector<Presentation> follow(const PreparedMatrix& matrix, const SpinPlan& plan,
                                 std::span<const ulong> primes, Tasks* tasks = nullptr);

}  // namespace jordan
