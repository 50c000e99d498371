#include "core/small/small.hpp"

#include <cmath>

#include "core/factoring/factor.hpp"
#include "core/krylov/pipeline.hpp"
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
    Claims claims = claims_without_sizes(factors);
    bool any_wanted = false;
    for (Claim& claim : claims) {
        if (!denominator.is_one()) claim.factor = claim.factor.with_roots_over(denominator);
        claim.wanted = claim.multiplicity > 1 && wants(claim.factor);
        any_wanted = any_wanted || claim.wanted;
    }
    if (!any_wanted) return claims;
    Goals goals;
    for (const Claim& claim : claims) goals.add(claim.multiplicity, claim.multiplicity, claim.wanted);
    // At this order, minimal annihilators cost more to find than they save.
    auto found = jordan_blocks(WordSpace(a, factors), WordRows::identity(n), std::move(goals),
                               {.annihilation = Annihilation::none}, tasks);
    for (size_t i = 0; i < claims.size(); ++i) {
        if (!claims[i].wanted) continue;
        claims[i].sizes = std::move(found.factors[i].sizes);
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
