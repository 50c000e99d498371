// Polynomials in x over a field.
#pragma once

#include "core/numbers/field.hpp"

namespace jordan {

/// From the constant up, with no zeros on top.
using FieldPolynomial = std::vector<Element>;

/// An irreducible polynomial and its exponent in a product.
struct FieldPower {
    FieldPolynomial base;
    size_t exponent = 1;
};

void trim(FieldPolynomial& polynomial);
FieldPolynomial over(const Field& field, std::span<const Rational> coefficients);
FieldPolynomial monic(const Field& field, FieldPolynomial polynomial);
FieldPolynomial product(const Field& field, const FieldPolynomial& a, const FieldPolynomial& b);
FieldPolynomial expand(const Field& field, std::span<const FieldPower> factors);
/// Leaves the remainder in `dividend`, and gives the quotient. The divisor is monic.
FieldPolynomial divide(const Field& field, FieldPolynomial& dividend, const FieldPolynomial& divisor);
FieldPolynomial derivative(const Field& field, const FieldPolynomial& polynomial);
/// f(x + by).
FieldPolynomial shifted(const Field& field, FieldPolynomial polynomial, const Element& by);
/// The product of the distinct factors of a monic polynomial, over a number field.
FieldPolynomial radical(const Field& field, FieldPolynomial polynomial);
/// Over a number field: the product of all conjugates, as a primitive polynomial.
Polynomial norm(const Field& field, const FieldPolynomial& polynomial);

/// By degree, and then by the coefficients from the constant up.
bool precedes_over_field(const FieldPolynomial& a, const FieldPolynomial& b);

}  // namespace jordan
