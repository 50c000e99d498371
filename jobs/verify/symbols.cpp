#include "jobs/verify/symbols.hpp"

#include "core/base/stop.hpp"
#include "core/derived/eigenvalues.hpp"
#include "jobs/syntax/polynomial_text.hpp"
#include "jobs/syntax/settling.hpp"
#include "jobs/text/strings.hpp"
#include "jobs/verify/record_parts.hpp"

namespace jordan {
namespace {

using Kind = Expression::Kind;

constexpr size_t pi_angle = 1;

void expect_shape(bool holds) {
    certificate::require(holds, "an expression has a shape that no record of ours has");
}

template <class Item>
size_t place_in(std::vector<Item>& table, const Item& item) {
    const size_t place = std::ranges::find(table, item) - table.begin();
    if (place == table.size()) table.push_back(item);
    return place;
}

Element fraction(slong numerator, slong denominator = 1) {
    return Element(Rational::reduced(numerator, denominator));
}

bool is_free_of_variables(const Expression& expression) {
    return !(expression.kind == Kind::name && is_one_of(expression.word, {"t", "k", "a"})) &&
           std::ranges::all_of(expression.parts, is_free_of_variables);
}

size_t count_of(const Expression& expression) {
    const uint64_t count =
        parse_count(expression.kind == Kind::number ? expression.word : "").value_or(UINT64_MAX);
    expect_shape(count <= 1'000'000);
    return count;
}

/// A number, perhaps with radicals and a.
bool is_plain(const Formal& value) {
    return std::ranges::all_of(value, [](const auto& term) {
        const Monomial& own = term.first;
        return own.j + own.rate + own.divisor + own.angle == 0;
    });
}

/// The monomial with this one number set.
Monomial with(size_t Monomial::*member, size_t number) {
    Monomial monomial;
    monomial.*member = number;
    return monomial;
}

Formal single(const Monomial& monomial) {
    return {{monomial, {Element::one()}}};
}

Formal of_radicals(std::vector<size_t> radicals) {
    Monomial monomial;
    monomial.radicals = std::move(radicals);
    return single(monomial);
}

ReadOptions for_records() {
    ReadOptions options;
    options.limits = record_limits;
    return options;
}

}  // namespace

Symbols::Symbols(FieldPointer field, std::string_view variable)
    : field_(std::move(field)),
      variable_(variable),
      rates_{constant(fraction(variable == "k" ? 1 : 0))},
      angles_(pi_angle + 1),
      divisors_{{Element::one()}},
      sum_texts_(1) {
    sums_.emplace_back(*field_, FieldPolynomial{{}, Element::one()});
}

Formal Symbols::constant(const Element& element) {
    return element.is_zero() ? Formal() : Formal{{Monomial(), FieldPolynomial{element}}};
}

std::optional<Element> Symbols::element_of(const Formal& value) {
    if (value.empty()) return Element();
    if (value.size() > 1 || value.begin()->first != Monomial()) return std::nullopt;
    return value.begin()->second[0];
}

void Symbols::add_term(Formal& total, const Monomial& monomial, FieldPolynomial coefficient) const {
    if (coefficient.empty()) return;
    const auto [place, is_new] = total.try_emplace(monomial);
    place->second = is_new ? std::move(coefficient) : sums_[0].sum(std::move(place->second), coefficient);
    if (place->second.empty()) total.erase(place);
}

void Symbols::add(Formal& total, const Formal& value, const Element& scale) const {
    if (scale.is_zero()) return;
    for (const auto& [monomial, coefficient] : value)
        add_term(total, monomial,
                 scale == Element::one() ? coefficient : product(*field_, coefficient, {scale}));
}

Formal Symbols::times(const Formal& x, const Formal& y) {
    Formal result;
    for (const auto& [a, of_a] : x) {
        for (const auto& [b, of_b] : y) {
            const bool have_rates = a.rate != 0 && b.rate != 0;
            expect_shape((a.j == 0 || b.j == 0 || variable_ == "t") && (a.divisor == 0 || b.divisor == 0) &&
                         (a.angle == 0 || b.angle == 0) && (!have_rates || a.shift == b.shift));
            Monomial both{{},
                          a.j + b.j,
                          a.rate + b.rate,
                          std::max(a.sum, b.sum),
                          a.divisor + b.divisor,
                          std::max(a.shift, b.shift),
                          a.angle + b.angle};
            if (have_rates) {
                Formal rate = rates_[a.rate];
                variable_ == "t" ? add(rate, rates_[b.rate])
                                 : void(rate = times(rate, Formal(rates_[b.rate])));
                both.rate = place_in(rates_, rate);
                if (both.rate == 0) both.shift = 0;
            }
            FieldPolynomial coefficient = sums_[both.sum].times(of_a, of_b);
            std::ranges::set_symmetric_difference(a.radicals, b.radicals, std::back_inserter(both.radicals));
            for (const size_t each : a.radicals) {
                if (std::ranges::binary_search(b.radicals, each))
                    coefficient = product(*field_, coefficient, {radicands_[each]});
            }
            add_term(result, both, std::move(coefficient));
        }
    }
    return result;
}

Formal Symbols::read(std::string_view text) {
    throw_if_stopped();
    const Expression whole = parse_expression(text);
    Formal total;
    for (const Expression& term : whole.kind == Kind::sum ? std::span(whole.parts) : std::span(&whole, 1)) {
        Formal own;
        for (auto& [monomial, coefficient] : term.word == "RootSum" ? summed(term) : value_of(term)) {
            expect_shape(monomial.angle == 0 &&
                         (variable_ != "k" || monomial.rate == 0 || monomial.shift == monomial.j));
            Monomial settled = monomial;
            settled.shift = 0;
            add_term(own, settled, std::move(coefficient));
        }
        add(total, own, fraction(term.is_inverted ? -1 : 1));
    }
    return total;
}

Formal Symbols::summed(const Expression& root_sum) {
    const std::vector<Expression>& parts = root_sum.parts;
    expect_shape(!variable_.empty() &&
                 (parts.size() == 2 || (parts.size() == 3 && parts[2].is(Kind::name, "x"))) &&
                 parts[1].calls("Lambda", 2) && parts[1].parts[0].is(Kind::name, "a"));
    open_sum_ = place_in(sum_texts_, std::string(parts[0].text));
    if (open_sum_ == sums_.size()) {
        const FieldPolynomial f = monic(*field_, parse_polynomial_over(field_, parts[0].text, for_records()));
        expect_shape(f.size() > 2 && !f[0].is_zero());
        sums_.emplace_back(*field_, f);
    }
    Formal body = times(value_of(parts[1].parts[1]), single(with(&Monomial::sum, open_sum_)));
    open_sum_ = 0;
    return body;
}

Formal Symbols::value_of(const Expression& expression) {
    const std::vector<Expression>& parts = expression.parts;
    const bool is_radical = expression.kind == Kind::power && parts[1].kind != Kind::number;
    // The generators of the field may be other roots, or roots of unity.
    if (expression.is(Kind::name, "z") ||
        ((is_radical || is_one_of(expression.word, {"exp", "cos", "sin"})) &&
         is_free_of_variables(expression))) {
        auto known = constants_.find(expression.text);
        if (known == constants_.end())
            known = constants_.emplace(expression.text, parse_element(field_, expression.text, for_records()))
                        .first;
        return constant(known->second);
    }
    Formal result = expression.kind == Kind::product ? single(Monomial()) : Formal();
    switch (expression.kind) {
        case Kind::number:
            expect_shape(std::ranges::all_of(expression.word, is_digit));
            return constant(Element(field_->reduced(parse_number(expression.word, record_limits).value)));
        case Kind::name: return name(expression.word);
        case Kind::call: return call(expression);
        case Kind::power: return power(parts[0], parts[1]);
        case Kind::sum:
            for (const Expression& part : parts)
                add(result, value_of(part), fraction(part.is_inverted ? -1 : 1));
            break;
        case Kind::product:
            for (const Expression& part : parts)
                result = times(result, part.is_inverted ? inverse(value_of(part)) : value_of(part));
            break;
    }
    return result;
}

Formal Symbols::name(std::string_view word) {
    if (word == variable_) return single(with(&Monomial::j, 1));
    if (word == "I") return square_root(fraction(-1));
    if (word == "pi") return single(with(&Monomial::angle, pi_angle));
    expect_shape(word == "a" && open_sum_ != 0);
    return {{with(&Monomial::sum, open_sum_), FieldPolynomial{Element(), Element::one()}}};
}

Formal Symbols::call(const Expression& expression) {
    const std::vector<Expression>& parts = expression.parts;
    if (expression.calls("binomial", 2) || expression.calls("KroneckerDelta", 2)) {
        expect_shape(variable_ == "k" && parts[0].is(Kind::name, "k"));
        const size_t j = count_of(parts[1]);
        return times(single(with(&Monomial::j, j)),
                     expression.word == "binomial" ? single(Monomial()) : mode({}, j));
    }
    expect_shape(!field_->is_finite());
    const Formal first = value_of(parts[0]);
    if (expression.calls("atan2", 2)) {
        Formal point = value_of(parts[1]);
        expect_shape(open_sum_ == 0 && is_plain(first) && is_plain(point) && ball_of(first, 64).is_real() &&
                     ball_of(point, 64).is_real());
        Formal norm = times(point, point);
        add(norm, times(first, first));
        add(point, times(first, name("I")));
        const Formal scale = inverse(norm);
        return single(with(&Monomial::angle,
                           place_in(angles_, times(times(point, scale),
                                                   square_root(element_of(norm).value_or(Element()))))));
    }
    expect_shape(parts.size() == 1);
    if (expression.word == "sqrt") {
        const std::optional<Element> radicand = element_of(first);
        expect_shape(radicand.has_value());
        return square_root(radicand.value_or(Element()));
    }
    if (is_one_of(expression.word, {"cos", "sin"})) return wave(first, expression.word == "sin");
    expect_shape(expression.word == "exp" && variable_ == "t");
    Formal rate;
    for (const auto& [monomial, coefficient] : first) {
        Monomial without_t = monomial;
        expect_shape(std::exchange(without_t.j, 0) == 1);
        add_term(rate, without_t, coefficient);
    }
    return mode(rate, 0);
}

Formal Symbols::mode(const Formal& rate, size_t shift) {
    expect_shape(is_plain(rate));
    const size_t place = place_in(rates_, rate);
    Monomial monomial = with(&Monomial::rate, place);
    if (place != 0) monomial.shift = shift;
    return single(monomial);
}

/// Half of e^(i x) + e^(-i x), or their difference over 2 i.
Formal Symbols::wave(const Formal& argument, bool is_sine) {
    expect_shape(!argument.empty());
    const size_t angle = argument.begin()->first.angle;
    Formal bare;
    for (const auto& [monomial, coefficient] : argument) {
        Monomial own = monomial;
        expect_shape(std::exchange(own.angle, 0) == angle &&
                     (variable_ == "k" ? angle != 0 : angle == 0 && std::exchange(own.j, 0) == 1));
        add_term(bare, own, coefficient);
    }
    Formal result;
    for (const slong sign : {1, -1}) {
        Formal own;
        if (variable_ == "t") {
            own = mode(times(times(bare, name("I")), constant(fraction(sign))), 0);
        } else {
            const auto [multiple, shift] = as_shifted_variable(bare);
            own = mode(unit_at(field_->product(multiple, fraction(sign)), angle), shift);
        }
        add(result, is_sine ? times(own, name("I")) : own, fraction(is_sine ? -sign : 1, 2));
    }
    return result;
}

/// e^(i multiple angle).
Formal Symbols::unit_at(const Element& multiple, size_t angle) {
    if (angle != pi_angle) {
        if (multiple == fraction(1)) return angles_[angle];
        expect_shape(multiple == fraction(-1) && is_real(*field_));
        const size_t imaginary_unit = name("I").begin()->first.radicals.at(0);
        Formal conjugate;
        for (const auto& term : angles_[angle])
            add(conjugate, {term},
                fraction(std::ranges::binary_search(term.first.radicals, imaginary_unit) ? -1 : 1));
        // This makes it the inverse, whatever the other radicals are.
        expect_shape(times(conjugate, angles_[angle]) == single(Monomial()));
        return conjugate;
    }
    const Rational twelfths = multiple.coefficient(0) *= Rational{12};
    expect_shape(multiple.length() == 1 && twelfths.denominator.is_one());
    const auto cosine = [&](ulong turn) {
        const ulong folded = std::min(turn % 12, 12 - turn % 12);
        const slong quarters = std::array{4, -1, 3, 2, 1, -1, 0}.at(folded);
        expect_shape(quarters >= 0);
        return times(square_root(fraction(quarters)), constant(fraction((turn + 6) % 24 < 12 ? 1 : -1, 2)));
    };
    const ulong turn = fmpz_fdiv_ui(twelfths.numerator, 24);
    Formal unit = cosine(turn);
    add(unit, times(cosine(turn + 18), name("I")));
    return unit;
}

std::pair<Element, size_t> Symbols::as_shifted_variable(const Formal& value) const {
    Formal rest = value;
    const auto of_k = rest.extract(with(&Monomial::j, 1));
    const std::optional<Element> offset = element_of(rest);
    expect_shape(variable_ == "k" && !of_k.empty() && offset.has_value());
    const Element shift = field_->product(offset.value_or(Element()),
                                          field_->inverse(field_->difference({}, of_k.mapped()[0])));
    return {of_k.mapped()[0], count_of({Kind::number, to_string(shift)})};
}

Formal Symbols::power(const Expression& base, const Expression& exponent) {
    Formal square = value_of(base);
    if (exponent.kind != Kind::number) {
        // Not as a value, since a finite field would reduce it.
        const bool is_shifted = exponent.kind == Kind::sum && exponent.parts.size() == 2 &&
                                !exponent.parts[0].is_inverted && exponent.parts[1].is_inverted;
        expect_shape(variable_ == "k" && (is_shifted ? exponent.parts[0] : exponent).is(Kind::name, "k") &&
                     !square.empty());
        return mode(square, is_shifted ? count_of(exponent.parts[1]) : 0);
    }
    size_t count = count_of(exponent);
    expect_shape(base.kind == Kind::name || count <= 64);
    Formal result = single(Monomial());
    for (; count > 0; count /= 2) {
        if (count % 2 == 1) result = times(result, square);
        if (count > 1) square = times(square, square);
    }
    return result;
}

Formal Symbols::inverse(const Formal& value) {
    if (const std::optional<Element> element = element_of(value)) {
        expect_shape(!element->is_zero());
        return constant(field_->inverse(*element));
    }
    const Formal in_sum = times(value, single(with(&Monomial::sum, open_sum_)));
    expect_shape(in_sum.size() == 1 && in_sum.begin()->first == with(&Monomial::sum, open_sum_));
    Monomial monomial = in_sum.begin()->first;
    monomial.divisor = place_in(divisors_, in_sum.begin()->second);
    return single(monomial);
}

Formal Symbols::square_root(const Element& element) {
    expect_shape(!field_->is_finite());
    const Radical radical = radical_of(element);
    const Element& radicand = radical.radicand;
    auto known = std::ranges::find(square_roots_, radicand, &std::pair<Element, Formal>::first);
    if (known == square_roots_.end()) {
        std::optional<Formal> root;
        if (radicand.is_zero() || radicand == Element::one()) root = constant(radicand);
        try {
            if (!root && !field_->is_q())
                root = constant(parse_element(field_, "sqrt(" + to_string(radicand) + ')', for_records()));
        } catch (const Failure&) {
            // It lies outside the field.
        }
        known = square_roots_.insert(
            known, {radicand, root ? *root : of_radicals({place_in(radicands_, radicand)})});
    }
    return times(known->second, constant(Element(radical.scale)));
}

// binomial(k + 1, j) = binomial(k, j) + binomial(k, j - 1).
Formal Symbols::stepped(const Formal& value) {
    Formal result;
    for (const auto& term : value) {
        add(result, times({term}, Formal(rates_[term.first.rate])));
        if (term.first.j == 0) continue;
        Monomial lower = term.first;
        --lower.j;
        add(result, {{lower, term.second}},
            fraction(variable_ == "t" ? static_cast<slong>(term.first.j) : 1));
    }
    return result;
}

Formal Symbols::at_zero(const Formal& value) {
    Formal result;
    for (const auto& [monomial, coefficient] : value) {
        const auto [known, is_new] = traces_.try_emplace({monomial.sum, monomial.divisor});
        if (is_new) {
            const FieldPolynomial reciprocal = sums_[monomial.sum].inverse(divisors_[monomial.divisor]);
            certificate::require(!reciprocal.empty(), "an expression divides by 0");
            known->second = sums_[monomial.sum].traces(reciprocal);
        }
        for (size_t i = 0; i < coefficient.size() && monomial.j == 0; ++i)
            add(result, of_radicals(monomial.radicals), field_->product(coefficient[i], known->second[i]));
    }
    return result;
}

Ball Symbols::ball_of(const Formal& value, slong bits) const {
    Ball sum(bits);
    for (const auto& [monomial, coefficient] : value) {
        Ball term = jordan::value_of(*field_, coefficient[0], bits);
        for (const size_t each : monomial.radicals)
            term = term * jordan::value_of(*field_, radicands_[each], bits).root(2);
        sum = sum + term;
    }
    return sum;
}

}  // namespace jordan
