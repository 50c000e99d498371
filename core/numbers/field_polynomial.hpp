// Polynomials in one variable over any field.
#pragma once

#include "core/base/tasks.hpp"
#include "core/numbers/field.hpp"
#include "core/numbers/field_vector.hpp"
#include "core/numbers/polynomial.hpp"

namespace jordan {

class FieldPolynomial {
public:
    FieldPolynomial() = default;
    /// From the constant up.
    explicit FieldPolynomial(FieldVector coefficients) : coefficients_(std::move(coefficients)) { trim(); }
    FieldPolynomial(std::initializer_list<Element> coefficients)
        : FieldPolynomial(FieldVector(coefficients)) {}
    FieldPolynomial(const Field& field, std::span<const Rational> coefficients);
    /// Over Q: its monic multiple.
    static FieldPolynomial of(const Polynomial& polynomial);
    /// The same for one that may be long.
    static FieldPolynomial of(const Polynomial& polynomial, Tasks& tasks);

    bool is_zero() const { return coefficients_.empty(); }
    size_t length() const { return coefficients_.size(); }
    /// 0 for the zero polynomial too.
    size_t degree() const { return is_zero() ? 0 : length() - 1; }
    const FieldVector& coefficients() const& { return coefficients_; }
    FieldVector coefficients() && { return std::move(coefficients_); }
    /// It is 0 beyond the degree.
    const Element& operator[](size_t power) const;
    const Element& leading() const { return (*this)[degree()]; }

    FieldPolynomial monic() const { return is_zero() ? *this : *this * leading().inverse(); }
    FieldPolynomial derivative() const;
    /// f(x + by).
    FieldPolynomial shifted(const Element& by) const;
    /// The product of the distinct factors of a monic polynomial, in characteristic 0.
    FieldPolynomial radical() const;
    /// For a polynomial over the prime field.
    Coordinates in_prime_field() const;
    /// The same as a primitive polynomial over Z.
    Polynomial primitive() const { return Polynomial::primitive(in_prime_field()); }

    FieldPolynomial& operator+=(const FieldPolynomial& other);
    FieldPolynomial& operator-=(FieldPolynomial other) {
        return *this += std::move(other) * Element(Rational{-1});
    }
    /// Leaves the remainder, and gives the quotient. The divisor is monic.
    FieldPolynomial divide(const FieldPolynomial& divisor);

    friend FieldPolynomial operator+(FieldPolynomial a, const FieldPolynomial& b) {
        return std::move(a += b);
    }
    friend FieldPolynomial operator-(FieldPolynomial a, const FieldPolynomial& b) {
        return std::move(a -= b);
    }
    friend FieldPolynomial operator*(const FieldPolynomial& a, const FieldPolynomial& b);
    friend FieldPolynomial operator*(FieldPolynomial a, const Element& scale);
    friend FieldPolynomial operator%(FieldPolynomial a, const FieldPolynomial& divisor) {
        a.divide(divisor);
        return a;
    }
    bool operator==(const FieldPolynomial&) const = default;

private:
    void trim();

    FieldVector coefficients_;
};

/// By Euclid. It is monic.
FieldPolynomial gcd(FieldPolynomial a, FieldPolynomial b);

/// A monic polynomial and its exponent in a product.
struct FieldPower {
    FieldPolynomial base;
    size_t exponent = 1;
};

FieldPolynomial expand(const Field& field, std::span<const FieldPower> factors);

/// In characteristic 0: the product of all conjugates, as a primitive polynomial.
Polynomial norm(const Field& field, const FieldPolynomial& polynomial);

/// The order of the factors in a record: by degree, and then by the coefficients from the constant up.
bool precedes_over(const Field& field, const FieldPolynomial& a, const FieldPolynomial& b);

/// For a monic polynomial, over any field.
bool is_irreducible(const Field& field, const FieldPolynomial& polynomial);

}  // namespace jordan
