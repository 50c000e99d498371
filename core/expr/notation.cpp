#include "core/expr/notation.hpp"

#include <algorithm>

namespace jordan {
namespace {

bool is_pm(const Expr& part) {
    return part.is_name("pm");
}

bool has_both_signs(const Expr& term) {
    return is_pm(term) || (term.kind == Expr::Kind::product && std::ranges::any_of(term.parts, is_pm));
}

std::vector<const Expr*> shown_factors(const Expr& product) {
    std::vector<const Expr*> factors;
    for (const Expr& part : product.parts) {
        auto place = factors.end();
        while (part.is_name("I") && place != factors.begin() && place[-1]->calls("sqrt", 1)) --place;
        if (!is_pm(part)) factors.insert(place, &part);
    }
    return factors;
}

/// atan2(y, x) is arg(x + i y).
Expr as_argument(Expr y, Expr x) {
    y.brackets = x.brackets = 0;
    Expr height = Expr::name("I");
    if (y.kind == Expr::Kind::product) {
        for (Expr& part : y.parts) height = std::move(height) * std::move(part);
    } else if (y != Expr::count(1)) {
        height = y.is_number() ? y * height : height * y;
    }
    return Expr::call("arg", std::move(x) + std::move(height));
}

void cut_long_numbers(Expr& expr) {
    constexpr size_t longest = 30;
    std::ranges::for_each(expr.parts, cut_long_numbers);
    if (expr.kind != Expr::Kind::number) return;
    const std::string digits = to_string(expr.value);
    if (digits.size() <= longest) return;
    expr.kind = Expr::Kind::call;
    expr.word = "long";
    expr.parts = {Expr::count(std::stoul(digits.substr(0, 6))), Expr::count(digits.size())};
}

}  // namespace

std::string Notation::whole(const Expr& expr) const {
    std::string text;
    for (const Expr& part : expr.terms()) {
        const bool is_minus = expr.kind == Expr::Kind::sum && part.is_inverted;
        const std::string sign = has_both_signs(part) ? both_signs() : is_minus ? "-" : "+";
        text += !text.empty() ? ' ' + sign.substr(0, sign.find(' ')) + ' ' : sign == "+" ? "" : sign;
        text += part.kind == Expr::Kind::sum ? bracketed(part) : term(part);
    }
    return text;
}

std::string Notation::within(const Expr& part, Expr::Kind outer) const {
    return part.kind >= Expr::Kind::sum && part.kind <= outer ? bracketed(part) : term(part);
}

std::string Notation::listed(const Expr& call, std::string_view gap, bool as_factors) const {
    std::string text;
    for (const Expr& part : call.parts)
        text.append(text.empty() ? "" : gap)
            .append(as_factors ? within(part, Expr::Kind::product) : whole(part));
    return text;
}

std::string Notation::term(const Expr& expr) const {
    if (is_pm(expr)) return "1";
    switch (expr.kind) {
        case Expr::Kind::number: return atom(to_string(expr.value), false);
        case Expr::Kind::product: return product(shown_factors(expr));
        case Expr::Kind::power: return power(expr.parts[0], expr.parts[1]);
        case Expr::Kind::call:
            return call(expr.calls("atan2", 2) ? as_argument(expr.parts[0], expr.parts[1]) : expr);
        default: return atom(expr.word, expr.kind == Expr::Kind::name);
    }
}

Expr abridged(Expr expr, size_t room) {
    if (to_string(expr).size() <= room) return expr;
    cut_long_numbers(expr);
    if (to_string(expr).size() <= room || expr.kind != Expr::Kind::sum || expr.parts.size() <= 3) return expr;
    std::vector<Expr>& terms = expr.parts;
    for (Expr& term : terms) term.brackets = term.kind == Expr::Kind::sum ? 1 : 0;
    const auto length_with_sign = [](const Expr& term) { return to_string(term).size() + 3; };
    const Expr dots = Expr::name("…");
    size_t used = (terms[0].is_inverted ? 1 : 0) + to_string(terms[0]).size() + length_with_sign(dots) +
                  length_with_sign(terms.back());
    // Once it is cut, more than a line of it tells nobody much.
    auto end = terms.begin() + 1;
    while (end + 2 < terms.end() && (used += length_with_sign(*end)) <= room / 4) ++end;
    *end = dots;
    terms.erase(end + 1, terms.end() - 1);
    return expr;
}

}  // namespace jordan
