// A field F[z]/(g), where F is Q or GF(p). Its elements are polynomials in z.
#pragma once

#include <memory>

#include <flint/fmpq_poly.h>
#include "core/numbers/polynomial.hpp"

namespace jordan {

/// A polynomial in z over Q. A field keeps it below its degree, and in characteristic p with coefficients
/// from 0 to p - 1.
class Element {
public:
    Element() { fmpq_poly_init(&poly_); }
    explicit Element(const Rational& constant) : Element() { set(0, constant); }
    explicit Element(std::span<const Rational> coefficients);
    Element(const Element& other) : Element() { fmpq_poly_set(&poly_, &other.poly_); }
    Element(Element&& other) noexcept : Element() { std::swap(poly_, other.poly_); }
    Element& operator=(Element other) noexcept {
        std::swap(poly_, other.poly_);
        return *this;
    }
    ~Element() { fmpq_poly_clear(&poly_); }
    static Element one() { return Element(Rational{1}); }
    static Element z_to(size_t power);

    operator fmpq_poly_struct*() { return &poly_; }
    operator const fmpq_poly_struct*() const { return &poly_; }

    size_t length() const { return poly_.length; }
    bool is_zero() const { return poly_.length == 0; }
    /// Of the longest numerator and the common denominator together.
    size_t bits() const;
    Rational coefficient(size_t power) const;
    std::vector<Rational> coefficients() const;
    void set(size_t power, const Rational& value);
    /// Its primitive multiple.
    Polynomial primitive() const { return Polynomial::primitive(coefficients()); }

    friend bool operator==(const Element& a, const Element& b) { return fmpq_poly_equal(a, b) != 0; }

private:
    fmpq_poly_struct poly_{};
};

class Ball;

class Field {
public:
    /// The characteristic is 0 or a prime, and the modulus monic and irreducible. `generator` says which
    /// number z is, where the user did not choose it, and `place` holds that root of the modulus alone.
    /// Without it, z is the usual root of ball.cpp.
    Field(Integer characteristic, Element modulus, std::string name, std::string generator = {},
          std::shared_ptr<const Ball> place = {})
        : characteristic_(std::move(characteristic)),
          modulus_(std::move(modulus)),
          name_(std::move(name)),
          generator_(std::move(generator)),
          place_(std::move(place)) {}
    /// Q or GF(p).
    static Field prime(const Integer& characteristic);

    const Integer& characteristic() const { return characteristic_; }
    bool is_finite() const { return !characteristic_.is_zero(); }
    const Element& modulus() const { return modulus_; }
    size_t degree() const { return modulus_.length() - 1; }
    const std::string& name() const { return name_; }
    const std::string& generator() const { return generator_; }
    const std::shared_ptr<const Ball>& place() const { return place_; }
    bool is_q() const { return !is_finite() && degree() == 1; }
    /// Whether their elements are written alike.
    bool has_arithmetic_of(const Field& other) const {
        return characteristic_ == other.characteristic_ && modulus_ == other.modulus_;
    }

    /// These two refuse a denominator that the characteristic divides.
    Rational reduced(Rational value) const;
    Element reduced(Element value) const;

    Element sum(Element a, const Element& b) const;
    Element difference(Element a, const Element& b) const;
    Element product(const Element& a, const Element& b) const;
    void add_product(Element& total, const Element& a, const Element& b) const;
    /// Of an element that is not 0.
    Element inverse(const Element& a) const;
    Element power(Element base, const Integer& exponent) const;
    /// The polynomial at a point of this field.
    Element value_of(const Element& polynomial, const Element& point) const;

private:
    Integer characteristic_;
    Element modulus_;
    std::string name_;
    std::string generator_;
    std::shared_ptr<const Ball> place_;
};

using FieldPointer = std::shared_ptr<const Field>;

}  // namespace jordan
