#include "core/factoring/factor.hpp"

#include <algorithm>

#include "core/base/stop.hpp"
#include "core/factoring/recombination.hpp"
#include "core/factoring/short_pattern.hpp"
#include "core/factoring/small_factors.hpp"

namespace jordan {
namespace {

/// Up to this degree FLINT's factoring costs no more than ours.
constexpr size_t plain_degree = 16;

/// A longer scale would put the roots beyond the trials.
constexpr size_t most_scale_bits = 8;

bool has_square_discriminant(const Polynomial& quadratic) {
    Integer discriminant;
    fmpz_mul(discriminant, quadratic.coefficient(0), quadratic.leading());
    fmpz_mul_si(discriminant, discriminant, -4);
    fmpz_addmul(discriminant, quadratic.coefficient(1), quadratic.coefficient(1));
    return fmpz_is_square(discriminant) != 0;
}

/// Adds the factors of what is left after the small roots, where no factor has a degree below `least_degree`.
void factor_rest(Power rest, size_t least_degree, bool is_squarefree, Factorization& factors, Tasks& tasks) {
    throw_if_stopped();
    const size_t degree = rest.base.degree();
    if (degree == 0) return;
    if (degree < 2 * least_degree) return factors.push_back(std::move(rest));
    if (degree == 2 && !has_square_discriminant(rest.base)) return factors.push_back(std::move(rest));
    if (degree <= short_degree) {
        const Pattern pattern = judge_by_patterns(rest.base, least_degree);
        if (pattern == Pattern::irreducible) return factors.push_back(std::move(rest));
        is_squarefree = is_squarefree || pattern == Pattern::squarefree;
        for (const auto remove_small : {remove_small_quadratic, remove_small_cubic}) {
            std::optional<Power> found = least_degree == 2 ? remove_small(rest.base) : std::nullopt;
            if (!found) continue;
            factors.push_back({std::move(found->base), found->exponent * rest.exponent});
            return factor_rest(std::move(rest), least_degree, is_squarefree, factors, tasks);
        }
    }
    const bool may_recombine = degree > plain_degree && (is_squarefree || degree > short_degree);
    if (auto found = may_recombine ? factor_by_recombination(rest.base, tasks) : std::nullopt) {
        for (Polynomial& each : *found) factors.push_back({std::move(each), rest.exponent});
        return;
    }
    if (!is_squarefree) {
        Factorization parts = factored_by(fmpz_poly_factor_squarefree, rest.base);
        if (parts.size() > 1 || parts.front().exponent > 1) {
            for (Power& part : parts) factor_rest(std::move(part), least_degree, true, factors, tasks);
            return;
        }
    }
    for (Power& each : factored_by(fmpz_poly_factor, rest.base))
        factors.push_back({std::move(each.base), rest.exponent});
}

/// x^n - 1 is the product of the cyclotomic polynomials of the divisors of n, and x^n + 1 of the other
/// divisors of 2 n.
std::optional<Factorization> cyclotomic_factors(const Polynomial& polynomial) {
    const size_t n = polynomial.degree();
    if (n <= plain_degree || !fmpz_is_one(polynomial.leading()) || !fmpz_is_pm1(polynomial.coefficient(0)) ||
        !std::all_of(polynomial.coefficient(1), polynomial.leading(), [](fmpz each) { return each == 0; }))
        return std::nullopt;
    const bool is_sum = fmpz_is_one(polynomial.coefficient(0));
    Factorization factors;
    for (size_t order = 1; order <= 2 * n; ++order) {
        if (2 * n % order == 0 && (n % order != 0) == is_sum)
            fmpz_poly_cyclotomic(factors.emplace_back().base, order);
    }
    std::ranges::sort(factors, precedes, &Power::base);
    return factors;
}

/// A division by a long factor costs about as much as one by many. Modulo a prime the exponents are at least
/// the true ones, so they are those if the product divides.
Factorization remove_long_hints(Polynomial& polynomial, const std::vector<Polynomial>& hints) {
    constexpr size_t longest_short_hint = 8;
    constexpr ulong prime = 1'000'003;
    const auto is_long = [](const Polynomial& hint) { return hint.degree() > longest_short_hint; };
    if (polynomial.degree() <= short_degree || std::ranges::none_of(hints, is_long) ||
        fmpz_fdiv_ui(polynomial.leading(), prime) == 0)
        return {};
    ModPolynomial image(polynomial, prime);
    Factorization found;
    for (const Polynomial& hint : hints) {
        if (!is_long(hint) || fmpz_fdiv_ui(hint.leading(), prime) == 0) continue;
        if (const size_t exponent = image.remove(ModPolynomial(hint, prime)); exponent > 0)
            found.push_back({hint, exponent});
    }
    return !found.empty() && polynomial.divide(expand(found)) ? found : Factorization();
}

}  // namespace

Factorization factor(Polynomial polynomial, Tasks& tasks, const std::vector<Polynomial>& hints) {
    const PhaseScope phase(tasks, Phase::factor);
    if (std::optional<Factorization> factors = cyclotomic_factors(polynomial)) return std::move(*factors);
    Factorization factors = remove_long_hints(polynomial, hints);
    factors.reserve(4);
    for (const Polynomial& hint : hints) {
        if (std::ranges::find(factors, hint, &Power::base) != factors.end()) continue;
        if (const size_t exponent = polynomial.remove(hint); exponent > 0)
            factors.push_back({hint, exponent});
    }
    // The trials find only integers, so roots with a small denominator are scaled to those.
    const size_t hinted = factors.size();
    const Integer scale =
        polynomial.degree() <= short_degree ? clearing_scale(polynomial, most_scale_bits).value_or(1) : 1;
    if (!scale.is_one()) polynomial = polynomial.with_roots_times(scale);
    const bool no_linear_factor = remove_small_roots(polynomial, factors);
    factor_rest({std::move(polynomial), 1}, no_linear_factor ? 2 : 1, false, factors, tasks);
    for (size_t i = hinted; i < factors.size() && !scale.is_one(); ++i)
        factors[i].base = factors[i].base.with_roots_over(scale);
    std::ranges::sort(factors, precedes, &Power::base);
    return factors;
}

}  // namespace jordan
