#include "jobs/verify/symbols.hpp"

#include "core/base/error.hpp"
#include "core/certificate/certificate.hpp"
#include "core/derived/eigenvalues.hpp"
#include "core/numbers/rational_function.hpp"
#include "core/routes/fields/tower.hpp"
#include "jobs/syntax/numerals.hpp"

namespace jordan {

namespace {

/// Parameters take values at which nothing special is likely to happen. What is invertible there is so in
/// general.
Ball value_in_balls(const Field& field, const Element& element, slong bits) {
    if (!field.has_parameters()) return value_of(field, element, bits);
    const auto at_sample = [&](MultiPolynomial polynomial) {
        for (size_t v = 1; v < field.ring()->z(); ++v)
            polynomial = polynomial.substituted(
                v, MultiPolynomial(field.ring(),
                                   Rational::reduced(static_cast<slong>(1'000'003 * v * v + 17), 7919)));
        return polynomial.is_zero() ? Ball(bits)
                                    : value_of(field.constants(), polynomial.terms().front().second, bits);
    };
    const Quotient own = in_lowest_terms(field.ring(), element);
    return at_sample(own.above) / at_sample(own.below);
}

}  // namespace

void expect_shape(bool holds) {
    certificate::require(holds, "an expression has a shape that no record of ours has");
}

bool is_plain(const Formal& value) {
    return std::ranges::all_of(value, [](const auto& term) {
        const Monomial& own = term.first;
        return own.j + own.rate + own.divisor + own.angle == 0;
    });
}

Symbols::Symbols(FieldPointer field, std::string_view variable)
    : field_(std::move(field)),
      variable_(variable),
      generators_(named_numbers_of(field_)),
      rates_{number(variable == "k" ? 1 : 0)},
      divisors_{FieldPolynomial{field_->one()}} {
    add_sum({Element(), field_->one()});
}

std::optional<Element> Symbols::generator(const Expr& expr) const {
    for (const auto& [name, value] : generators_) {
        if (name.kind == expr.kind && name.word == expr.word && name.parts == expr.parts) return value;
    }
    return std::nullopt;
}

Formal Symbols::constant(const Element& element) {
    return element.is_zero() ? Formal() : Formal{{Monomial(), FieldPolynomial{element}}};
}

Formal Symbols::number(slong numerator, slong denominator) const {
    return constant(field_->element(Rational::reduced(numerator, denominator)));
}

std::optional<Element> Symbols::element_of(const Formal& value) {
    if (value.empty()) return Element();
    if (value.size() > 1 || value.begin()->first != Monomial()) return std::nullopt;
    return value.begin()->second[0];
}

Formal Symbols::square_root(const Element& element) {
    expect_shape(!field_->is_finite());
    const auto [scale, radicand] = radical_of(element);
    auto known = std::ranges::find(square_roots_, radicand, &std::pair<Element, Formal>::first);
    if (known == square_roots_.end()) {
        std::optional<Formal> root;
        if (radicand.is_zero() || radicand == field_->one()) root = constant(radicand);
        try {
            if (Tower tower(field_->constants()); !root && !field_->is_q() && !field_->has_parameters()) {
                const Element own = tower.root(radicand, 2);
                if (tower.field().degree() == field_->degree()) root = constant(own);
            }
        } catch (const Failure&) {
            // It lies far outside the field.
        }
        known = square_roots_.insert(known,
                                     {radicand, root ? *root : single({{place_in(radicands_, radicand)}})});
    }
    return times(known->second, constant(Element(scale)));
}

Formal Symbols::mode(const Formal& rate, size_t shift) {
    expect_shape(is_plain(rate));
    const size_t place = place_in(rates_, rate);
    return single({.rate = place, .shift = place == 0 ? 0 : shift});
}

size_t Symbols::add_sum(FieldPolynomial polynomial) {
    sums_.emplace_back(std::move(polynomial));
    return sums_.size() - 1;
}

Formal Symbols::inverse(const Formal& value, size_t sum) {
    if (const std::optional<Element> element = element_of(value)) {
        expect_shape(!element->is_zero());
        return constant(element->inverse());
    }
    if (const std::optional<Element> square =
            sum == 0 && is_plain(value) ? element_of(times(value, value)) : std::nullopt)
        return times(value, inverse(constant(*square), 0));
    Monomial monomial{.sum = sum};
    const Formal in_sum = times(value, single(monomial));
    expect_shape(in_sum.size() == 1 && in_sum.begin()->first == monomial);
    const FieldPolynomial& divisor = in_sum.begin()->second;
    monomial.divisor = place_in(divisors_, divisor.monic());
    return times(single(monomial), constant(divisor.leading().inverse()));
}

void Symbols::add_term(Formal& total, const Monomial& monomial, FieldPolynomial coefficient) {
    if (coefficient.is_zero()) return;
    const auto [place, is_new] = total.try_emplace(monomial);
    place->second = is_new ? std::move(coefficient) : std::move(place->second) + coefficient;
    if (place->second.is_zero()) total.erase(place);
}

void Symbols::add(Formal& total, const Formal& value, const Element& scale) {
    if (scale.is_zero()) return;
    for (const auto& [monomial, coefficient] : value) add_term(total, monomial, coefficient * scale);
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
                    coefficient = std::move(coefficient) * radicands_[each];
            }
            add_term(result, both, std::move(coefficient));
        }
    }
    return result;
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
            field_->element(Rational{variable_ == "t" ? static_cast<slong>(term.first.j) : 1}));
    }
    return result;
}

Formal Symbols::at_zero(const Formal& value) {
    Formal result;
    for (const auto& [monomial, coefficient] : value) {
        const auto [known, is_new] = traces_.try_emplace({monomial.sum, monomial.divisor});
        if (is_new) {
            const FieldPolynomial reciprocal = sums_[monomial.sum].inverse(divisors_[monomial.divisor]);
            certificate::require(!reciprocal.is_zero(), "an expression divides by 0");
            known->second = sums_[monomial.sum].traces(reciprocal);
        }
        for (size_t i = 0; i < coefficient.length() && monomial.j == 0; ++i)
            add(result, single({monomial.radicals}), coefficient[i] * known->second[i]);
    }
    return result;
}

Ball Symbols::ball_of(const Formal& value, slong bits) const {
    Ball sum(bits);
    for (const auto& [monomial, coefficient] : value) {
        Ball term = value_in_balls(*field_, coefficient[0], bits);
        for (const size_t each : monomial.radicals)
            term = term * value_in_balls(*field_, radicands_[each], bits).root(2);
        sum = sum + term;
    }
    return sum;
}

}  // namespace jordan
