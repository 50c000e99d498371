#include "jobs/verify/symbol_reader.hpp"

#include <algorithm>

#include "core/base/stop.hpp"
#include "core/derived/eigenvalues.hpp"
#include "jobs/syntax/evaluator.hpp"
#include "jobs/syntax/expression.hpp"
#include "jobs/text/strings.hpp"

namespace jordan {
namespace {

constexpr size_t pi_angle = 1;

Element sign_of(const Expr& part) {
    return Element(Rational{part.is_inverted ? -1 : 1});
}

size_t as_count(const Rational& number) {
    expect_shape(number.is_integer() && number.sign() >= 0 && fmpz_cmp_ui(number.numerator, 1'000'000) <= 0);
    return fmpz_get_ui(number.numerator);
}

size_t as_count(const Expr& expr) {
    expect_shape(expr.kind == Expr::Kind::number);
    return as_count(expr.value);
}

}  // namespace

Formal SymbolReader::read(std::string_view text) {
    throw_if_stopped();
    const Expr whole = parse_expression(text);
    Formal total;
    for (const Expr& term : whole.terms()) {
        for (auto& [monomial, coefficient] : term.word == "RootSum" ? summed(term) : value_of(term)) {
            expect_shape(monomial.angle == 0 &&
                         (symbols_.variable() != "k" || monomial.rate == 0 || monomial.shift == monomial.j));
            Monomial settled = monomial;
            settled.shift = 0;
            Symbols::add_term(total, settled, std::move(coefficient) * sign_of(term));
        }
    }
    return total;
}

Formal SymbolReader::summed(const Expr& root_sum) {
    const std::vector<Expr>& parts = root_sum.parts;
    expect_shape(!symbols_.variable().empty() &&
                 (parts.size() == 2 || (parts.size() == 3 && parts[2].is_name("x"))) &&
                 parts[1].calls("Lambda", 2) && parts[1].parts[0].is_name("a"));
    size_t& sum = sums_[to_string(parts[0])];
    if (sum == 0) {
        const FieldPolynomial f = Evaluator(symbols_.field(), record_limits).value_of(parts[0]).monic();
        expect_shape(f.degree() > 1 && !f[0].is_zero());
        sum = symbols_.add_sum(f);
    }
    open_sum_ = sum;
    Formal body = symbols_.times(value_of(parts[1].parts[1]), symbols_.single({.sum = sum}));
    open_sum_ = 0;
    return body;
}

Formal SymbolReader::value_of(const Expr& expr) {
    const std::vector<Expr>& parts = expr.parts;
    if (const std::optional<Element> generator = symbols_.generator(expr))
        return Symbols::constant(*generator);
    const bool is_radical = expr.kind == Expr::Kind::power && !parts[1].is_number();
    // The generators of the field may be other roots, or roots of unity.
    if (expr.is_name("z") || ((is_radical || is_one_of(expr.word, {"exp", "cos", "sin", "CRootOf"})) &&
                              !expr.mentions("t") && !expr.mentions("k") && !expr.mentions("a"))) {
        const auto [known, is_new] = constants_.try_emplace(to_string(expr));
        if (is_new) known->second = value_in(symbols_.field(), expr);
        return Symbols::constant(known->second);
    }
    Formal result = expr.kind == Expr::Kind::product ? symbols_.number(1) : Formal();
    switch (expr.kind) {
        case Expr::Kind::number: return Symbols::constant(field_.element(expr.value));
        case Expr::Kind::name: return name(expr.word);
        case Expr::Kind::call: return call(expr);
        case Expr::Kind::power: return power(parts[0], parts[1]);
        case Expr::Kind::sum:
            for (const Expr& part : parts) Symbols::add(result, value_of(part), sign_of(part));
            break;
        case Expr::Kind::product:
            for (const Expr& part : parts)
                result = symbols_.times(
                    result, part.is_inverted ? symbols_.inverse(value_of(part), open_sum_) : value_of(part));
            break;
        default: expect_shape(false);
    }
    return result;
}

Formal SymbolReader::name(std::string_view word) {
    if (word == symbols_.variable()) return symbols_.single({.j = 1});
    if (field_.has_parameters() && std::ranges::count(field_.ring()->names(), word) > 0)
        return Symbols::constant(value_in(symbols_.field(), Expr::name(std::string(word))));
    if (word == "I") return symbols_.square_root(Element(Rational{-1}));
    if (word == "pi") return symbols_.single({.angle = pi_angle});
    expect_shape(word == "a" && open_sum_ != 0);
    return {{Monomial{.sum = open_sum_}, FieldPolynomial{Element(), field_.one()}}};
}

Formal SymbolReader::call(const Expr& expr) {
    const std::vector<Expr>& parts = expr.parts;
    if (expr.calls("binomial", 2) || expr.calls("KroneckerDelta", 2)) {
        expect_shape(symbols_.variable() == "k" && parts[0].is_name("k"));
        const size_t j = as_count(parts[1]);
        return symbols_.times(symbols_.single({.j = j}),
                              expr.word == "binomial" ? symbols_.number(1) : symbols_.mode({}, j));
    }
    expect_shape(!field_.is_finite());
    const Formal first = value_of(parts[0]);
    if (expr.calls("atan2", 2)) return angle(first, value_of(parts[1]));
    expect_shape(parts.size() == 1);
    if (expr.word == "sqrt") {
        const std::optional<Element> radicand = Symbols::element_of(first);
        expect_shape(radicand.has_value());
        return symbols_.square_root(radicand.value_or(Element()));
    }
    if (is_one_of(expr.word, {"cos", "sin"})) return wave(first, expr.word == "sin");
    expect_shape(expr.word == "exp" && symbols_.variable() == "t");
    Formal rate;
    for (const auto& [monomial, coefficient] : first) {
        Monomial without_t = monomial;
        expect_shape(std::exchange(without_t.j, 0) == 1);
        Symbols::add_term(rate, without_t, coefficient);
    }
    return symbols_.mode(rate, 0);
}

/// atan2(y, x), which is known by (x + i y) / |x + i y|.
Formal SymbolReader::angle(const Formal& y, Formal x) {
    expect_shape(open_sum_ == 0 && is_plain(y) && is_plain(x) && symbols_.ball_of(y, 64).is_real() &&
                 symbols_.ball_of(x, 64).is_real());
    Formal norm = symbols_.times(x, x);
    Symbols::add(norm, symbols_.times(y, y));
    Symbols::add(x, symbols_.times(y, name("I")));
    x = symbols_.times(x, symbols_.inverse(norm, 0));
    const Formal unit =
        symbols_.times(x, symbols_.square_root(Symbols::element_of(norm).value_or(Element())));
    return symbols_.single({.angle = place_in(angles_, unit)});
}

/// Half of e^(i x) + e^(-i x), or their difference over 2 i.
Formal SymbolReader::wave(const Formal& argument, bool is_sine) {
    expect_shape(!argument.empty());
    const size_t angle = argument.begin()->first.angle;
    Formal bare;
    for (const auto& [monomial, coefficient] : argument) {
        Monomial own = monomial;
        expect_shape(std::exchange(own.angle, 0) == angle &&
                     (symbols_.variable() == "k" ? angle != 0 : angle == 0 && std::exchange(own.j, 0) == 1));
        Symbols::add_term(bare, own, coefficient);
    }
    Formal result;
    for (const slong sign : {1, -1}) {
        Formal own;
        if (symbols_.variable() == "t") {
            own = symbols_.mode(symbols_.times(symbols_.times(bare, name("I")), symbols_.number(sign)), 0);
        } else {
            const auto [multiple, shift] = as_shifted_variable(bare);
            own = symbols_.mode(unit_at(multiple * Rational{sign}, angle), shift);
        }
        Symbols::add(result, is_sine ? symbols_.times(own, name("I")) : own,
                     Element(Rational{is_sine ? -sign : 1, 2}));
    }
    return result;
}

/// e^(i multiple angle).
Formal SymbolReader::unit_at(const Element& multiple, size_t angle) {
    if (angle != pi_angle) {
        if (multiple == field_.one()) return angles_[angle];
        expect_shape(multiple == -field_.one() && is_real(field_));
        const size_t imaginary_unit = name("I").begin()->first.radicals.at(0);
        Formal conjugate;
        for (const auto& term : angles_[angle])
            Symbols::add(
                conjugate, {term},
                std::ranges::binary_search(term.first.radicals, imaginary_unit) ? multiple : field_.one());
        // This makes it the inverse, whatever the other radicals are.
        expect_shape(symbols_.times(conjugate, angles_[angle]) == symbols_.number(1));
        return conjugate;
    }
    const Rational twelfths = multiple.rational() * Rational{12};
    expect_shape(multiple.is_rational() && twelfths.is_integer());
    const auto cosine = [&](ulong turn) {
        const slong quarters = std::array{4, -1, 3, 2, 1, -1, 0}.at(std::min(turn % 12, 12 - turn % 12));
        expect_shape(quarters >= 0);
        return symbols_.times(symbols_.square_root(Element(Rational{quarters})),
                              symbols_.number((turn + 6) % 24 < 12 ? 1 : -1, 2));
    };
    const ulong turn = fmpz_fdiv_ui(twelfths.numerator, 24);
    Formal unit = cosine(turn);
    Symbols::add(unit, symbols_.times(cosine(turn + 18), name("I")));
    return unit;
}

std::pair<Element, size_t> SymbolReader::as_shifted_variable(Formal value) const {
    const auto of_k = value.extract(Monomial{.j = 1});
    const std::optional<Element> offset = Symbols::element_of(value);
    expect_shape(symbols_.variable() == "k" && !of_k.empty() && offset.has_value());
    const Element shift = -offset.value_or(Element()) / of_k.mapped()[0];
    expect_shape(shift.is_rational());
    return {of_k.mapped()[0], as_count(shift.rational())};
}

Formal SymbolReader::power(const Expr& base, const Expr& exponent) {
    Formal square = value_of(base);
    if (!exponent.is_number()) {
        // Not as a value, since a finite field would reduce it.
        const bool is_shifted = exponent.kind == Expr::Kind::sum && exponent.parts.size() == 2 &&
                                !exponent.parts[0].is_inverted && exponent.parts[1].is_inverted;
        expect_shape(symbols_.variable() == "k" && (is_shifted ? exponent.parts[0] : exponent).is_name("k") &&
                     !square.empty());
        return symbols_.mode(square, is_shifted ? as_count(exponent.parts[1]) : 0);
    }
    size_t count = as_count(exponent);
    expect_shape(base.kind == Expr::Kind::name || count <= 64);
    Formal result = symbols_.number(1);
    for (; count > 0; count /= 2) {
        if (count % 2 == 1) result = symbols_.times(result, square);
        if (count > 1) square = symbols_.times(square, square);
    }
    return result;
}

}  // namespace jordan
