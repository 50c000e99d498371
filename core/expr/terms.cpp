#include "core/expr/terms.hpp"

#include <algorithm>

namespace jordan {
namespace {

bool is_negative(const Summand& term) {
    return term.coefficient.sign() < 0;
}

Integer denominator_of(const Summands& terms) {
    Integer common = 1;
    for (const Summand& term : terms) fmpz_lcm(common, common, term.coefficient.denominator);
    return common;
}

Summands as_one_term(Summands terms) {
    if (terms.size() < 2) return terms;
    const Rational scale =
        Rational{denominator_of(terms)} * Rational{std::ranges::all_of(terms, is_negative) ? -1 : 1};
    Summands one(1, {Rational{1} / scale});
    one[0].factors.push_back(as_sum(std::move(terms) * scale).bracketed());
    return one;
}

/// The numerator comes first, and all divisors stand as one at the end.
Expr without_sign(Summand&& term) {
    auto& [coefficient, factors] = term;
    fmpz_abs(coefficient.numerator, coefficient.numerator);
    Factors divisors;
    if (!coefficient.is_integer()) divisors.push_back(Expr::number({std::move(coefficient.denominator)}));
    for (Expr& factor : std::exchange(factors, {})) {
        const bool is_product =
            factor.kind == Expr::Kind::product && std::ranges::none_of(factor.parts, &Expr::is_inverted);
        if (!std::exchange(factor.is_inverted, false)) {
            factors.push_back(std::move(factor));
        } else {
            std::ranges::move(is_product ? std::span(factor.parts) : std::span(&factor, 1),
                              std::back_inserter(divisors));
        }
    }
    if (!coefficient.numerator.is_one() || factors.empty())
        factors.insert(factors.begin(), Expr::number({std::move(coefficient.numerator)}));
    if (divisors.size() > 1) divisors = {Expr::joined(Expr::Kind::product, std::move(divisors)).bracketed()};
    if (!divisors.empty()) factors.push_back(std::move(divisors[0]).inverted());
    return Expr::joined(Expr::Kind::product, std::move(factors));
}

}  // namespace

Factors operator*(Factors a, const Factors& b) {
    a.insert(a.end(), b.begin(), b.end());
    return a;
}

Summands operator+(Summands a, Summands b) {
    std::ranges::move(b, std::back_inserter(a));
    return a;
}

Summands operator*(Summands terms, const Rational& scale) {
    if (scale.is_zero()) return {};
    for (Summand& term : terms) term.coefficient *= scale;
    return terms;
}

Summands grouped(Summands terms, const Factors& factors) {
    if (!factors.empty()) terms = as_one_term(std::move(terms));
    for (Summand& term : terms) term.factors = std::move(term.factors) * factors;
    return terms;
}

Summands grouped(const Factors& factors, Summands terms) {
    if (!factors.empty()) terms = as_one_term(std::move(terms));
    for (Summand& term : terms) term.factors.insert(term.factors.begin(), factors.begin(), factors.end());
    return terms;
}

Summands collected(Summands terms) {
    Summands all;
    for (Summand& term : terms) {
        const auto like = std::ranges::find(all, term.factors, &Summand::factors);
        like == all.end() ? all.push_back(std::move(term)) : void(like->coefficient += term.coefficient);
    }
    std::erase_if(all, [](const Summand& term) { return term.coefficient.is_zero(); });
    return all;
}

Expr as_sum(Summands terms) {
    std::vector<Expr> parts;
    parts.reserve(terms.size());
    for (Summand& term : terms) {
        const bool is_subtracted = is_negative(term);
        parts.emplace_back(without_sign(std::move(term))).is_inverted = is_subtracted;
    }
    return parts.empty() ? Expr() : Expr::joined(Expr::Kind::sum, std::move(parts));
}

Expr as_fraction(Summands terms) {
    const bool has_denominator = !denominator_of(terms).is_one();
    return as_sum(has_denominator ? as_one_term(std::move(terms)) : std::move(terms));
}

Factors power_of(const Expr& base, size_t exponent) {
    if (exponent == 0) return {};
    return {exponent == 1 ? base : Expr::power(base, Expr::count(exponent))};
}

}  // namespace jordan
