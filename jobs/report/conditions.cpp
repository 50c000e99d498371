#include "jobs/report/conditions.hpp"

#include <fmt/format.h>

#include "core/expr/notation.hpp"
#include "core/numbers/rational_function.hpp"
#include "jobs/report/phrases.hpp"

namespace jordan {
namespace {

const MultiPolynomial& equation_in(const Element& equation) {
    return quotient_in(equation)->above;
}

bool has_one_variable(const MultiPolynomial& polynomial, size_t variable) {
    return std::ranges::all_of(polynomial.coefficients(variable), &MultiPolynomial::is_constant);
}

}  // namespace

size_t Conditions::variable_of(const Element& equation) const {
    const MultiPolynomial& own = equation_in(equation);
    const auto cost = [&](size_t v) {
        return std::pair(own.degree(v) - 1, !own.coefficient(v, own.degree(v)).is_constant());
    };
    size_t best = 1;
    for (size_t v = 2; v <= numerals_.field().ring()->parameters(); ++v)
        best = cost(v) <= cost(best) ? v : best;
    return best;
}

Expr Conditions::name_of(size_t variable) const {
    return Expr::name(numerals_.field().ring()->names().at(variable - 1));
}

Phrase Conditions::solved(const Element& equation, size_t variable) const {
    const MultiPolynomial& own = equation_in(equation);
    const size_t degree = own.degree(variable);
    // Dividing by the leading coefficient must lose no point.
    if (own.coefficient(variable, degree).is_constant() &&
        (degree == 1 || (degree == 2 && has_one_variable(own, variable))))
        return Phrase(name_of(variable)) + " = " +
               roots_in_words(numerals_, in_variable(own, variable).monic(), room_);
    return Phrase(abridged(numerals_.expr(equation), room_)) + " = 0";
}

Phrase Conditions::in_words(const FieldVector& where) const {
    if (where.size() == 1) return solved(where[0], variable_of(where[0]));
    const Phrase first = solved(where[0], 1);
    return where.size() == 2 ? first + ", " + solved(where[1], 2)
                             : first + ", and " + name_of(2) + " by two more equations";
}

std::optional<Phrase> Conditions::as_pair(const FieldVector& first, const FieldVector& second) const {
    if (first.size() > 1 || second.size() > 1) return std::nullopt;
    const size_t variable = variable_of(first[0]);
    const FieldPolynomial f = in_variable(equation_in(first[0]), variable);
    const FieldPolynomial g = in_variable(equation_in(second[0]), variable);
    if (f.degree() != 1 || g.degree() != 1 || !equation_in(first[0]).coefficient(variable, 1).is_constant() ||
        f[0] / f[1] != -g[0] / g[1])
        return std::nullopt;
    Summands size = grouped(numerals_.terms(f[0] / f[1]), Factors{Expr::name("pm")});
    return Phrase(name_of(variable)) + " = " + as_sum(size * Rational{size.at(0).coefficient.sign()});
}

Phrase Conditions::any_of(std::vector<FieldVector> sets) const {
    constexpr size_t most_listed = 8;

    Phrase all;
    for (size_t listed = 0; !sets.empty(); sets.erase(sets.begin())) {
        if (listed++ == most_listed) return all + fmt::format(", or {} more", sets.size());
        const auto twin = std::find_if(sets.begin() + 1, sets.end(), [&](const FieldVector& other) {
            return as_pair(sets[0], other).has_value();
        });
        const Phrase own = twin == sets.end() ? in_words(sets[0]) : as_pair(sets[0], *twin).value();
        all += Phrase(listed == 1 ? "" : " or ") +
               (sets[0].size() > 1 && listed + sets.size() > 2 ? "(" + own + ")" : own);
        if (twin != sets.end()) sets.erase(twin);
    }
    return all;
}

std::optional<std::vector<Root>> Conditions::roots_of(const Element& equation, size_t digits) const {
    const MultiPolynomial& own = equation_in(equation);
    const size_t variable = variable_of(equation);
    if (!has_one_variable(own, variable)) return std::nullopt;
    FieldVector coefficients(own.degree(variable) + 1);
    for (const auto& [powers, coefficient] : own.terms()) coefficients[powers[variable]] = coefficient;
    Tasks alone;
    return written_roots(Numerals(own.ring()->constants()), FieldPolynomial(std::move(coefficients)).monic(),
                         digits, alone);
}

}  // namespace jordan
