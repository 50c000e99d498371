#include "core/routes/parameters/place.hpp"

#include "core/base/error.hpp"
#include "core/numbers/rational_function.hpp"

namespace jordan {
namespace {

/// An element of F(a), over any field F of characteristic 0.
class ExtensionNumber : public FieldNumber {
public:
    ExtensionNumber(std::shared_ptr<const FieldPolynomial> modulus, FieldPolynomial value)
        : modulus_(std::move(modulus)), value_(std::move(value) % *modulus_) {}

    static const FieldPolynomial& of(const FieldNumber& number) {
        return static_cast<const ExtensionNumber&>(number).value_;
    }

    std::unique_ptr<FieldNumber> copy() const override { return std::make_unique<ExtensionNumber>(*this); }
    void assign(std::span<const Rational> coefficients) override {
        value_ = FieldPolynomial(*rationals(), coefficients) % *modulus_;
    }
    void add(const FieldNumber& other) override { value_ += of(other); }
    void add(const Rational& other) override { value_ += {Element(other)}; }
    void multiply(const FieldNumber& other) override { value_ = value_ * of(other) % *modulus_; }
    void multiply(const Rational& other) override { value_ = std::move(value_) * Element(other); }
    void invert() override {
        value_ = RootField(*modulus_).inverse(std::move(value_));
        ensure(!value_.is_zero(), "the polynomial of a case is irreducible");
    }

    bool equals(const FieldNumber& other) const override { return value_ == of(other); }
    std::optional<Rational> as_rational() const override {
        return value_.degree() == 0 && value_[0].is_rational() ? std::optional(value_[0].rational())
                                                               : std::nullopt;
    }
    Coordinates coordinates() const override { return value_.in_prime_field(); }

private:
    std::shared_ptr<const FieldPolynomial> modulus_;
    FieldPolynomial value_;
};

}  // namespace

void Place::fix(size_t variable, FieldPolynomial polynomial) {
    const bool is_over_q =
        (kind_ == Kind::point_over_q || (kind_ == Kind::point && ring_->constants()->is_q())) &&
        is_rational() && ring_->parameters() == ring_->names().size();
    std::shared_ptr<const FieldNumber> zero =
        is_over_q ? algebraic_zero(polynomial.in_prime_field()) : nullptr;
    steps_.push_back(
        {variable, std::make_shared<const FieldPolynomial>(std::move(polynomial)), std::move(zero)});
}

bool Place::is_rational() const {
    return std::ranges::all_of(steps_, [](const Step& step) { return step.modulus->degree() == 1; });
}

FieldPolynomial Place::in_variable(const MultiPolynomial& polynomial, size_t variable, size_t level) const {
    FieldVector coefficients;
    for (const MultiPolynomial& each : polynomial.coefficients(variable))
        coefficients.push_back(value_of(each, level));
    return FieldPolynomial(std::move(coefficients));
}

Element Place::value_of(const MultiPolynomial& polynomial, size_t level) const {
    if (level == 0 || polynomial.as_rational()) return as_element(polynomial);
    const auto& [variable, modulus, zero] = steps_[level - 1];
    FieldPolynomial own = in_variable(polynomial, variable, level - 1);
    if (modulus->degree() == 1) return (std::move(own) % *modulus)[0];
    if (!zero) return Element(std::make_unique<ExtensionNumber>(modulus, std::move(own)));
    std::unique_ptr<FieldNumber> number = zero->copy();
    number->assign(own.in_prime_field());
    return Element(std::move(number));
}

Element Place::written(const Element& element, size_t level) const {
    if (level == 0 || element.is_rational()) return element;
    const auto& [variable, modulus, zero] = steps_[level - 1];
    if (modulus->degree() == 1) return written(element, level - 1);
    if (zero) return as_element(MultiPolynomial::of(ring_, variable, element.coordinates()));
    const FieldPolynomial& own = ExtensionNumber::of(*element.number());
    Element sum;
    for (size_t k = own.length(); k-- > 0;)
        sum = std::move(sum) * as_element(MultiPolynomial::variable(ring_, variable)) +
              written(own[k], level - 1);
    return sum;
}

FieldPolynomial Place::written(const FieldPolynomial& polynomial) const {
    FieldVector coefficients;
    for (const Element& each : polynomial.coefficients()) coefficients.push_back(written(each));
    return FieldPolynomial(std::move(coefficients));
}

}  // namespace jordan
