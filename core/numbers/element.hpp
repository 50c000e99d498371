// An element of any field, with the ordinary operators.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "core/numbers/integer.hpp"

namespace jordan {

/// The coefficients of 1, z, z^2, ..., with no zeros on top. In characteristic p they run from 0 to p - 1.
using Coordinates = std::vector<Rational>;

/// The arithmetic of one kind of field. A number knows its field, and meets only numbers of that field.
class FieldNumber {
public:
    virtual ~FieldNumber() = default;

    virtual std::unique_ptr<FieldNumber> copy() const = 0;
    /// To a polynomial in z of any degree.
    virtual void assign(std::span<const Rational> coefficients) = 0;
    virtual void add(const FieldNumber& other) = 0;
    virtual void add(const Rational& other) = 0;
    virtual void multiply(const FieldNumber& other) = 0;
    virtual void multiply(const Rational& other) = 0;
    virtual void invert() = 0;

    virtual bool equals(const FieldNumber& other) const = 0;
    /// Its value, if it is 0, or a rational number in characteristic 0.
    virtual std::optional<Rational> as_rational() const = 0;
    virtual Coordinates coordinates() const = 0;
    virtual Rational content() const { return {1}; }
    virtual size_t bits() const { return 0; }
    /// Whether it is a rational function of parameters.
    virtual bool is_function() const { return false; }
};

/// The 0 of the field with this monic modulus.
std::unique_ptr<FieldNumber> algebraic_zero(const Coordinates& modulus);

/// A rational number is held as it is, so Q costs no more than its own arithmetic, and 0 belongs to every
/// field. Any other element of a finite field comes from its `Field`.
class Element {
public:
    Element() = default;
    /// In characteristic 0.
    explicit Element(Rational value) : rational_(std::move(value)) {}
    explicit Element(std::unique_ptr<FieldNumber> number) : number_(std::move(number)) { settle(); }
    Element(const Element& other)
        : rational_(other.rational_), number_(other.number_ ? other.number_->copy() : nullptr) {}
    Element(Element&&) noexcept = default;
    Element& operator=(const Element& other) { return *this = Element(other); }
    Element& operator=(Element&&) noexcept = default;

    bool is_zero() const { return !number_ && rational_.is_zero(); }
    bool is_rational() const { return !number_; }
    const Rational& rational() const { return rational_; }
    /// Null for a rational number.
    const FieldNumber* number() const { return number_.get(); }
    Coordinates coordinates() const;
    /// In characteristic 0, the element over this has coprime integers as its coordinates. Otherwise it is 1.
    Rational content() const;
    /// In characteristic 0: of the longest numerator and the common denominator together.
    size_t bits() const;

    Element& operator+=(const Element& other);
    Element& operator-=(const Element& other) { return other.is_zero() ? *this : *this += -other; }
    Element& operator*=(const Element& other);
    /// The characteristic does not divide the denominator.
    Element& operator*=(const Rational& scale);
    /// This gains a b.
    void add_product(const Element& a, const Element& b);
    /// Of an element that is not 0.
    Element inverse() const;
    /// For a positive exponent.
    Element power(const Integer& exponent) const;

    Element operator-() const { return *this * Rational{-1}; }
    friend Element operator+(Element a, const Element& b) { return std::move(a += b); }
    friend Element operator-(Element a, const Element& b) { return std::move(a -= b); }
    friend Element operator*(Element a, const Element& b) { return std::move(a *= b); }
    friend Element operator*(Element a, const Rational& b) { return std::move(a *= b); }
    friend Element operator/(Element a, const Element& b) { return std::move(a *= b.inverse()); }
    friend bool operator==(const Element& a, const Element& b) {
        return a.number_ ? b.number_ && a.number_->equals(*b.number_)
                         : !b.number_ && a.rational_ == b.rational_;
    }

private:
    void settle();

    /// It is 0 beside a number.
    Rational rational_;
    std::unique_ptr<FieldNumber> number_;
};

/// The greatest rational number of which both are integer multiples.
Rational common_content(const Rational& a, const Rational& b);

}  // namespace jordan
