#include "core/small/small.hpp"

#include <cmath>

#include "core/factoring/factor.hpp"
#include "core/krylov/elimination.hpp"
#include "core/small/word_space.hpp"

namespace jordan {
namespace {

/// Faddeev and LeVerrier: M_1 = A, c_k = -tr(M_k) / k, M_(k+1) = A (M_k + c_k I).
std::optional<Polynomial> characteristic_polynomial(const WordRows& columns, double norm) {
    const size_t n = columns.rows();
    std::array<Integer, small_order + 1> coefficients;
    coefficients[n] = 1;
    WordRows current = columns;
    WordRows next = WordRows::unset(n, n);
    for (size_t k = 1;; ++k) {
        double trace = 0;
        for (size_t i = 0; i < n; ++i) trace += current[i][i];
        const double coefficient = -trace / static_cast<double>(k);
        coefficients[n - k] = static_cast<slong>(coefficient);
        if (k == n) return Polynomial({coefficients.data(), n + 1});
        for (size_t i = 0; i < n; ++i) current[i][i] += coefficient;
        if (norm * current.largest() * static_cast<double>(n + 1) > exact_limit) return std::nullopt;
        multiply(next.view(), Update::assign, current.view(), columns.view(), n);
        std::swap(current, next);
    }
}

/// JordanBlocks, with the other factors' powers as the annihilator of every basis vector.
Partition jordan_blocks(const WordSpace& space, const Factorization& factors, size_t factor, size_t order,
                        Tasks& tasks) {
    const PhaseScope phase(tasks, Phase::elimination);
    WordRows vectors = WordRows::identity(order);
    for (size_t other = 0; other < factors.size(); ++other) {
        for (size_t k = 0; k < factors[other].exponent && other != factor; ++k)
            vectors = space.times_factor(other, vectors);
    }
    for (size_t i = 0; i < order; ++i) shrink(vectors[i], vectors.stride());
    const Primary<WordSpace> primary{space, factor};
    ExtendedSet<WordRows> generators;
    extend(primary, vectors, factors[factor].exponent, generators);
    return eliminate(primary, WordSpan(), std::move(generators), factors[factor].exponent, Variant{}, tasks)
        .sizes;
}

std::optional<Claims> solve_integral(const RationalMatrix& matrix, const Integer& denominator,
                                     const Wants& wants, Tasks& tasks) {
    const size_t n = matrix.order();
    if (matrix.bits() > 44) return std::nullopt;
    WordRows columns(n, n);
    double norm = 0;
    for (size_t i = 0; i < n; ++i) {
        const auto places = matrix.columns(i);
        const auto values = matrix.numerators(i);
        double sum = 0;
        for (size_t k = 0; k < places.size(); ++k)
            sum +=
                std::abs(columns[places[k]][i] = static_cast<double>(*static_cast<const fmpz*>(values[k])));
        norm = std::max(norm, sum);
    }
    std::optional<Polynomial> characteristic = characteristic_polynomial(columns, norm);
    if (!characteristic) return std::nullopt;
    const Factorization factors = factor(std::move(*characteristic), tasks);
    const WordSpace space(columns, norm, factors);
    Claims claims = claims_without_sizes(factors);
    for (size_t i = 0; i < claims.size(); ++i) {
        if (!denominator.is_one()) claims[i].factor = claims[i].factor.with_roots_over(denominator);
        if (claims[i].multiplicity == 1 || !wants(claims[i].factor)) continue;
        claims[i].sizes = jordan_blocks(space, factors, i, n, tasks);
        claims[i].proof = Rule::witnesses;
    }
    return claims;
}

}  // namespace

std::optional<Claims> solve_small(const RationalMatrix& matrix, const Wants& wants, Tasks& tasks) {
    if (matrix.order() > small_order) return std::nullopt;
    if (matrix.order() == 0) return Claims{};
    const PhaseScope phase(tasks, Phase::charpoly);
    try {
        if (matrix.is_integral()) return solve_integral(matrix, 1, wants, tasks);
        if (matrix.bits() > 44) return std::nullopt;
        return solve_integral(matrix.cleared(), matrix.common_denominator(), wants, tasks);
    } catch (const WordOverflow&) {
        return std::nullopt;
    }
}

}  // namespace jordan
