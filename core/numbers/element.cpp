#include "core/numbers/element.hpp"

#include "core/base/stop.hpp"

namespace jordan {

void Element::settle() {
    if (std::optional<Rational> value = number_->as_rational()) *this = Element(std::move(*value));
}

Coordinates Element::coordinates() const {
    return number_ ? number_->coordinates() : is_zero() ? Coordinates() : Coordinates{rational_};
}

Rational Element::content() const {
    return number_ ? number_->content() : rational_.sign() < 0 ? -rational_ : rational_;
}

size_t Element::bits() const {
    return number_ ? number_->bits() : rational_.numerator.bits() + rational_.denominator.bits();
}

Element& Element::operator+=(const Element& other) {
    if (other.is_zero()) return *this;
    if (!number_ && other.number_) return *this = other + *this;
    if (!number_) {
        rational_ += other.rational_;
        return *this;
    }
    other.number_ ? number_->add(*other.number_) : number_->add(other.rational_);
    settle();
    return *this;
}

Element& Element::operator*=(const Element& other) {
    if (!other.number_) return *this *= other.rational_;
    if (!number_) return is_zero() ? *this : *this = other * rational_;
    number_->multiply(*other.number_);
    settle();
    return *this;
}

Element& Element::operator*=(const Rational& scale) {
    if (number_) {
        number_->multiply(scale);
        settle();
    } else if (!is_zero()) {
        rational_ *= scale;
    }
    return *this;
}

void Element::add_product(const Element& a, const Element& b) {
    if (a.is_zero() || b.is_zero()) return;
    const auto is_integer = [](const Element& each) {
        return each.is_rational() && each.rational_.is_integer();
    };
    if (is_integer(*this) && is_integer(a) && is_integer(b))
        return fmpz_addmul(rational_.numerator, a.rational_.numerator, b.rational_.numerator);
    Element sum = a * b;
    *this = std::move(sum += *this);
}

Element Element::inverse() const {
    if (!number_) return Element(Rational{1} / rational_);
    Element result = *this;
    result.number_->invert();
    return result;
}

Element Element::power(const Integer& exponent) const {
    Element result = *this;
    for (size_t bit = exponent.bits() - 1; bit-- > 0;) {
        throw_if_stopped();
        result = result * result;
        if (fmpz_tstbit(exponent, bit) != 0) result *= *this;
    }
    return result;
}

Rational common_content(const Rational& a, const Rational& b) {
    Rational common;
    fmpz_gcd(common.numerator, a.numerator, b.numerator);
    fmpz_lcm(common.denominator, a.denominator, b.denominator);
    return common;
}

}  // namespace jordan
