// Minimal annihilating polynomials of vectors, as exponents of known factors. `bounds` are the exponents
// in a polynomial that annihilates the whole space.
#pragma once

#include "core/krylov/generating_set.hpp"
#include "core/krylov/variant.hpp"

namespace jordan {

/// The exponent of f is the rank of what the other factors leave of the vector.
template <Space S>
Exponents deterministic_annihilators(const S& space, const typename S::Block& vectors,
                                     const std::vector<size_t>& bounds, Tasks& tasks) {
    Exponents exponents(vectors.rows(), std::vector<size_t>(bounds.size()));
    const Exponents all_bounds(vectors.rows(), bounds);
    const std::vector<bool> all(bounds.size(), true);
    KrylovGeneratingSets<S>(space, all_bounds, all, tasks)
        .for_each(vectors, [&](size_t factor, const auto& part) {
            find_ranks(Primary<S>{space, factor}, part, bounds[factor],
                       [&](size_t rank, size_t row, const auto& /*images*/, size_t /*i*/) {
                           exponents[row][factor] = rank;
                       });
        });
    return exponents;
}

/// Lower bounds, most likely exact, for all vectors at the price of one. If w g(A) f(A)^k e is not zero for
/// a row vector w, where g holds the other factors, the exponent of f for e exceeds k.
template <Space S>
Exponents guess_annihilators(const S& space, const typename S::Block& vectors,
                             const std::vector<size_t>& bounds, Tasks& tasks) {
    Exponents exponents(vectors.rows(), std::vector<size_t>(bounds.size()));
    const S dual = space.transposed();
    const Exponents all_bounds(1, bounds);
    const std::vector<bool> all(bounds.size(), true);
    KrylovGeneratingSets<S>(dual, all_bounds, all, tasks)
        .for_each(space.random_vector(), [&](size_t factor, auto probe) {
            for (size_t exponent = 1; exponent <= bounds[factor] && !probe.is_zero(0); ++exponent) {
                for (size_t row = 0; row < vectors.rows(); ++row) {
                    if (space.pairs_with(probe, vectors, row)) exponents[row][factor] = exponent;
                }
                if (exponent < bounds[factor]) probe = dual.times_factor(factor, probe);
            }
        });
    return exponents;
}

template <Space S>
Exponents minimal_annihilators(const S& space, const typename S::Block& vectors,
                               const std::vector<size_t>& bounds, Annihilation method, Tasks& tasks) {
    const PhaseScope phase(tasks, Phase::annihilators);
    Exponents exponents(vectors.rows());
    bool guessed = false;
    if constexpr (requires { space.transposed(); }) {
        guessed = method == Annihilation::random;
        if (guessed) exponents = guess_annihilators(space, vectors, bounds, tasks);
    }
    tasks.for_ranges(vectors.rows(), vectors_in_a_task, [&](size_t begin, size_t end) {
        // A guess that meets the bounds needs no check.
        std::vector<size_t> open;
        Exponents guesses;
        for (size_t row = begin; row < end; ++row) {
            if (guessed && exponents[row] == bounds) continue;
            open.push_back(row);
            guesses.push_back(exponents[row]);
        }
        if (guessed) {
            const auto left = apply_powers(space, select(vectors, open), guesses, 0, bounds.size());
            std::vector<size_t> wrong;
            for (size_t i = 0; i < open.size(); ++i) {
                if (!left.is_zero(i)) wrong.push_back(open[i]);
            }
            open = std::move(wrong);
        }
        if (open.empty()) return;
        Exponents found = deterministic_annihilators(space, select(vectors, open), bounds, tasks);
        for (size_t i = 0; i < open.size(); ++i) exponents[open[i]] = std::move(found[i]);
    });
    return exponents;
}

}  // namespace jordan
