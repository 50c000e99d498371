#include "jobs/values/terms.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "jobs/text/strings.hpp"

namespace jordan {
namespace {

bool is_negative(const Summand& term) {
    return fmpz_sgn(term.coefficient.numerator) < 0;
}

Integer denominator_of(const Summands& terms) {
    Integer common = 1;
    for (const Summand& term : terms) fmpz_lcm(common, common, term.coefficient.denominator);
    return common;
}

Summands bracketed(Summands terms) {
    if (terms.size() < 2) return terms;
    const Rational scale{denominator_of(terms)};
    const Rational signed_scale = std::ranges::all_of(terms, is_negative) ? -scale : scale;
    return {{Rational{1} /= signed_scale, '(' + to_string(std::move(terms) * signed_scale) + ')'}};
}

}  // namespace

Summands operator+(Summands a, Summands b) {
    std::ranges::move(b, std::back_inserter(a));
    return a;
}

Summands operator*(Summands terms, const Rational& scale) {
    if (scale.numerator.is_zero()) return {};
    for (Summand& term : terms) term.coefficient *= scale;
    return terms;
}

std::string joined(std::string_view a, std::string_view b) {
    return fmt::format("{}{}{}", a, a.empty() || b.empty() ? "" : "*", b);
}

Summands operator*(Summands terms, std::string_view factor) {
    for (Summand& term : terms) term.factor = joined(term.factor, factor);
    return terms;
}

Summands grouped(std::string_view factor, Summands terms) {
    if (!factor.empty()) terms = bracketed(std::move(terms));
    for (Summand& term : terms) term.factor = joined(factor, term.factor);
    return terms;
}

Summands grouped(Summands terms, std::string_view factor) {
    return factor.empty() ? terms : bracketed(std::move(terms)) * factor;
}

std::string to_string(const Summands& terms) {
    std::string text;
    for (const Summand& term : terms) {
        text += text.empty() ? (is_negative(term) ? "-" : "") : is_negative(term) ? " - " : " + ";
        Integer size;
        fmpz_abs(size, term.coefficient.numerator);
        if (!size.is_one() || term.factor.empty())
            text.append(to_string(size)).append(term.factor.empty() ? "" : "*");
        text += term.factor;
        if (!term.coefficient.denominator.is_one())
            text.append("/").append(to_string(term.coefficient.denominator));
    }
    return text.empty() ? "0" : text;
}

std::string as_fraction(Summands terms) {
    const bool has_denominator = !denominator_of(terms).is_one();
    return to_string(has_denominator ? bracketed(std::move(terms)) : terms);
}

std::string as_base(const std::string& text) {
    std::string_view rest = text;
    take_while(rest, is_in_name);
    const bool is_call =
        rest.size() < text.size() && rest.starts_with('(') && rest.find(')') + 1 == rest.size();
    return rest.empty() || is_call ? text : '(' + text + ')';
}

std::string power_of(std::string_view name, size_t exponent) {
    return exponent == 0 ? "" : exponent == 1 ? std::string(name) : fmt::format("{}^{}", name, exponent);
}

}  // namespace jordan
