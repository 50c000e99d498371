#include "core/small/small.hpp"

#include <cmath>

#include "core/factoring/factor.hpp"
#include "core/krylov/elimination.hpp"
#include "core/small/word_space.hpp"

namespace jordan {
namespace {

/// Faddeev and LeVerrier: M_1 = A, c_k = -tr(M_k) / k, M_(k+1) = A (M_k + c_k I).
Polynomial characteristic_polynomial(const WordMap& a) {
    const size_t n = a.images.rows();
    std::array<Integer, small_order + 1> coefficients;
    coefficients[n] = 1;
    WordRows current = a.images;
    for (size_t k = 1;; ++k, current = a(current)) {
        double trace = 0;
        double size = 0;
        for (size_t i = 0; i < n; ++i) {
            trace += current[i][i];
            size += std::abs(current[i][i]);
        }
        if (size > exact_limit) throw WordOverflow();
        const double coefficient = -trace / static_cast<double>(k);
        coefficients[n - k] = static_cast<slong>(coefficient);
        if (k == n) return Polynomial({coefficients.data(), n + 1});
        add_to_diagonal(current, coefficient);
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
    if (vectors.largest() >= shrunk_above) {
        for (size_t i = 0; i < order; ++i) shrink(vectors[i], vectors.stride());
    }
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
    for (size_t i = 0; i < n; ++i) {
        const auto places = matrix.columns(i);
        const auto values = matrix.numerators(i);
        for (size_t k = 0; k < places.size(); ++k)
            columns[places[k]][i] = static_cast<double>(*static_cast<const fmpz*>(values[k]));
    }
    const WordMap a(std::move(columns));
    const Factorization factors = factor(characteristic_polynomial(a), tasks);
    std::optional<WordSpace> space;
    Claims claims = claims_without_sizes(factors);
    for (size_t i = 0; i < claims.size(); ++i) {
        if (!denominator.is_one()) claims[i].factor = claims[i].factor.with_roots_over(denominator);
        if (claims[i].multiplicity == 1 || !wants(claims[i].factor)) continue;
        if (!space) space.emplace(a, factors);
        claims[i].sizes = jordan_blocks(*space, factors, i, n, tasks);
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
