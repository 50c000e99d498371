#include "core/numbers/rational_function.hpp"

#include "core/base/error.hpp"

namespace jordan {
namespace {

bool is_one(const MultiPolynomial& polynomial) {
    return fmpq_mpoly_is_one(polynomial, *polynomial.ring()) != 0;
}

class RationalFunction : public FieldNumber {
public:
    explicit RationalFunction(MultiPolynomial polynomial)
        : value_{MultiPolynomial(polynomial.ring()), MultiPolynomial(polynomial.ring(), {1})} {
        value_.above = std::move(polynomial);
    }

    static const Quotient& of(const FieldNumber& number) {
        return static_cast<const RationalFunction&>(number).value_;
    }

    std::unique_ptr<FieldNumber> copy() const override { return std::make_unique<RationalFunction>(*this); }
    void assign(std::span<const Rational> coefficients) override {
        const RingPointer ring = value_.above.ring();
        value_ = {MultiPolynomial::of(ring, ring->z(), coefficients), MultiPolynomial(ring, {1})};
    }
    void add(const FieldNumber& other) override {
        const auto& [above, below] = of(other);
        if (below == value_.below) {
            value_.above += above;
        } else {
            const MultiPolynomial common = gcd_over_q(below, value_.below);
            value_ = {value_.above * (below / common) + above * (value_.below / common),
                      value_.below * (below / common)};
        }
        cancel();
    }
    void add(const Rational& other) override { value_.above += value_.below * other; }
    void multiply(const FieldNumber& other) override {
        value_.above *= of(other).above;
        if (!is_one(of(other).below)) value_.below *= of(other).below;
        cancel();
    }
    void multiply(const Rational& other) override { value_.above *= other; }
    void invert() override {
        const MultiPolynomial norm = (value_.above.is_over_q() ? value_.above : value_.above.norm()).monic();
        value_ = {value_.below * (norm / value_.above), norm};
        cancel();
    }

    bool equals(const FieldNumber& other) const override {
        return value_.above == of(other).above && value_.below == of(other).below;
    }
    std::optional<Rational> as_rational() const override {
        return is_one(value_.below) || value_.above.is_zero() ? value_.above.as_rational() : std::nullopt;
    }
    Coordinates coordinates() const override {
        ensure(is_one(value_.below) && value_.above.is_constant(), "only a constant has coordinates");
        return value_.above.terms().front().second.coordinates();
    }
    Rational content() const override { return value_.above.content(); }
    size_t bits() const override {
        return value_.above.bits() * value_.above.length() + value_.below.bits() * value_.below.length();
    }
    bool is_function() const override { return true; }

private:
    void cancel() {
        if (is_one(value_.below)) return;
        const MultiPolynomial common = gcd_over_q(value_.above, value_.below);
        if (!is_one(common)) value_ = {value_.above / common, value_.below / common};
    }

    Quotient value_;
};

}  // namespace

std::unique_ptr<FieldNumber> function_zero(const RingPointer& ring) {
    return std::make_unique<RationalFunction>(MultiPolynomial(ring));
}

Element as_element(MultiPolynomial polynomial) {
    return Element(std::make_unique<RationalFunction>(std::move(polynomial)));
}

const Quotient* quotient_in(const Element& element) {
    return element.number() != nullptr && element.number()->is_function()
               ? &RationalFunction::of(*element.number())
               : nullptr;
}

Quotient in_lowest_terms(const RingPointer& ring, const Element& element) {
    if (element.is_rational()) return {MultiPolynomial(ring, element.rational()), MultiPolynomial(ring, {1})};
    const auto& [above, below] = *quotient_in(element);
    if (is_one(below)) return {above, below};
    const MultiPolynomial own = (above.is_over_q() ? below : below / gcd(above, below)).primitive();
    return {above * own / below, own};
}

MultiPolynomial as_polynomial(const RingPointer& ring, const Element& element) {
    Quotient own = in_lowest_terms(ring, element);
    if (!is_one(own.below)) refuse("a rational function stands where a polynomial belongs");
    return std::move(own.above);
}

FieldPolynomial in_variable(const MultiPolynomial& polynomial, size_t variable) {
    FieldVector coefficients;
    for (MultiPolynomial& each : polynomial.coefficients(variable))
        coefficients.push_back(as_element(std::move(each)));
    return FieldPolynomial(std::move(coefficients));
}

MultiPolynomial cleared(const RingPointer& ring, const FieldPolynomial& polynomial, size_t variable) {
    FieldVector coefficients = polynomial.coefficients();
    make_primitive({&coefficients, 1});
    MultiPolynomial sum(ring);
    for (size_t k = coefficients.size(); k-- > 0;)
        sum =
            std::move(sum) * MultiPolynomial::variable(ring, variable) + as_polynomial(ring, coefficients[k]);
    return sum;
}

Element function_content(std::span<const FieldVector> rows) {
    std::optional<Quotient> common;
    bool has_rational = false;
    for (const FieldVector& row : rows) {
        for (const Element& entry : row) {
            const Quotient* const own = quotient_in(entry);
            has_rational = has_rational || (own == nullptr && !entry.is_zero());
            if (own == nullptr) continue;
            if (!common) common = {MultiPolynomial(own->above.ring()), own->below};
            common->below *= own->below / gcd_over_q(own->below, common->below);
            if (has_rational || is_one(common->above)) continue;
            for (const MultiPolynomial& plane : own->above.coefficients(own->above.ring()->z()))
                common->above = gcd_over_q(common->above, plane);
        }
    }
    const Element one(Rational{1});
    return !common ? one : (has_rational ? one : as_element(common->above)) / as_element(common->below);
}

std::pair<Element, Element> without_square_factors(const RingPointer& ring, const Element& element) {
    const Quotient own = in_lowest_terms(ring, element);
    MultiPolynomial rest = own.above * own.below;
    MultiPolynomial root(ring, {1});
    for (const MultiPolynomial& factor : distinct_factors(rest)) {
        for (const MultiPolynomial square = factor * factor; square.divides(rest); rest = rest / square)
            root *= factor;
    }
    return {as_element(root) / as_element(own.below), as_element(rest)};
}

bool function_precedes(const Element& a, const Element& b) {
    if (a.is_rational() || b.is_rational())
        return a.is_rational() && (!b.is_rational() || a.rational() < b.rational());
    const Quotient& x = *quotient_in(a);
    const Quotient& y = *quotient_in(b);
    return x.below == y.below ? x.above < y.above : x.below < y.below;
}

}  // namespace jordan
