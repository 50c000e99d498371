#include "jobs/syntax/formula.hpp"

#include <algorithm>

namespace jordan {
namespace {

struct MultipleOfPi {
    Rational scale{1};
    int of_pi = 0;
    int of_i = 0;
};

std::optional<MultipleOfPi> as_multiple(const Expr& expr) {
    if (expr.kind == Expr::Kind::number) return MultipleOfPi{expr.value};
    if (expr.is_name("pi") || expr.is_name("I"))
        return MultipleOfPi{{1}, expr.word == "pi" ? 1 : 0, expr.word == "I" ? 1 : 0};
    const bool is_negation = expr.kind == Expr::Kind::sum && expr.parts.size() == 1;
    if (expr.kind != Expr::Kind::product && !is_negation) return std::nullopt;
    MultipleOfPi whole{{is_negation ? -1 : 1}};
    for (const Expr& part : expr.parts) {
        const std::optional<MultipleOfPi> own = as_multiple(part);
        const int sign = part.is_inverted && !is_negation ? -1 : 1;
        if (!own || (sign < 0 && own->scale.is_zero())) return std::nullopt;
        whole = {sign < 0 ? whole.scale / own->scale : whole.scale * own->scale,
                 whole.of_pi + sign * own->of_pi, whole.of_i + sign * own->of_i};
    }
    return whole;
}

bool is_imaginary_root(const Expr& expr) {
    return expr.is_name("I") || (index_of_radical(expr) > 0 && expr.parts[0].value.sign() < 0);
}

/// In its place as a part.
void replace(Expr& expr, const auto& change) {
    const bool is_inverted = std::exchange(expr.is_inverted, false);
    (expr = change(std::move(expr))).is_inverted = is_inverted;
}

}  // namespace

size_t index_from(const Integer& index) {
    return std::min<size_t>(index.bits() > 30 ? SIZE_MAX : fmpz_get_ui(index), 1 << 30);
}

Expr root_of(Expr base, size_t index) {
    if (index > 2) return Expr::power(std::move(base), Expr::number({1, static_cast<slong>(index)}));
    return base == Expr::number({-1}) ? Expr::name("I") : Expr::call("sqrt", std::move(base));
}

size_t index_of_radical(const Expr& expr) {
    if (expr.parts.empty() || expr.parts[0].kind != Expr::Kind::number) return 0;
    return expr.calls("sqrt", 1)            ? 2
           : expr.kind == Expr::Kind::power ? index_from(expr.parts[1].value.denominator)
                                            : 0;
}

Expr unity_at(Rational half_turns) {
    auto [count, order] = std::move(half_turns) / Rational{2};
    Expr unity = order == Integer(4) ? Expr::name("I") : Expr::call("zeta", Expr::count(index_from(order)));
    fmpz_mod(count, count, order);
    return count.is_one() ? std::move(unity) : Expr::power(std::move(unity), Expr::number({count}));
}

std::optional<Expr> circular(std::string_view name, const Expr& argument) {
    const std::optional<MultipleOfPi> multiple = as_multiple(argument);
    if (!multiple || multiple->of_pi != 1 || multiple->of_i != (name == "exp" ? 1 : 0)) return std::nullopt;
    if (name == "exp") return unity_at(multiple->scale);
    const Rational angle = name == "sin" ? multiple->scale - Rational{1, 2} : multiple->scale;
    return (unity_at(angle) + unity_at(-angle)) / Expr::count(2);
}

std::optional<Rational> rational_value(const Expr& expr) {
    const std::optional<MultipleOfPi> multiple = as_multiple(expr);
    return multiple && multiple->of_pi == 0 && multiple->of_i == 0 ? std::optional(multiple->scale)
                                                                   : std::nullopt;
}

// A second conjugation makes the tree no deeper.
bool conjugate(Expr& expr) {
    const Expr minus_one = Expr::number({-1});
    const bool is_power = expr.kind == Expr::Kind::power;
    if (is_imaginary_root(expr)) {
        replace(expr, [&](Expr own) { return std::move(own) * minus_one; });
    } else if (expr.word == "zeta") {
        replace(expr, [&](Expr own) { return Expr::power(std::move(own), minus_one); });
    } else if (is_power && expr.parts[0].word == "zeta" && expr.parts[1] == minus_one) {
        replace(expr, [](Expr own) { return std::move(own.parts[0]); });
    } else if (expr.word == "sqrt" || (is_power && !expr.parts[1].value.is_integer())) {
        return index_of_radical(expr) > 0;
    } else if (expr.kind == Expr::Kind::product && is_imaginary_root(expr.parts[0])) {
        expr.parts.insert(expr.parts.begin() + 1, minus_one);
        return std::all_of(expr.parts.begin() + 1, expr.parts.end(), conjugate);
    } else {
        return (expr.kind != Expr::Kind::name || expr.word == "pi") && expr.word != "CRootOf" &&
               std::ranges::all_of(expr.parts, conjugate);
    }
    return true;
}

Expr for_sympy(Expr expr) {
    if (expr.word == "zeta")
        replace(expr, [](Expr own) {
            return Expr::call("exp",
                              Expr::count(2) * Expr::name("pi") * Expr::name("I") / std::move(own.parts[0]));
        });
    for (Expr& part : expr.parts) {
        part = for_sympy(std::move(part));
        // The names of fields are stored with these brackets.
        if (expr.kind == Expr::Kind::product && part.kind == Expr::Kind::power && &part != expr.parts.data())
            part.brackets = 1;
    }
    return expr;
}

}  // namespace jordan
