// The elements of a field K(a, b, ...) of rational functions.
#pragma once

#include "core/numbers/field_polynomial.hpp"
#include "core/numbers/multi_polynomial.hpp"

namespace jordan {

struct Quotient {
    MultiPolynomial above;
    MultiPolynomial below;
};

std::unique_ptr<FieldNumber> function_zero(const RingPointer& ring);

/// Of a polynomial without x.
Element as_element(MultiPolynomial polynomial);
/// Null for any other number. Its denominator is monic and over Q, so a factor over K may be common.
const Quotient* quotient_in(const Element& element);
/// The denominator is primitive.
Quotient in_lowest_terms(const RingPointer& ring, const Element& element);
/// Of an element that is a polynomial.
MultiPolynomial as_polynomial(const RingPointer& ring, const Element& element);

/// Its coefficients are rational functions of the other variables.
FieldPolynomial in_variable(const MultiPolynomial& polynomial, size_t variable);
/// The other way, times a common denominator.
MultiPolynomial cleared(const RingPointer& ring, const FieldPolynomial& polynomial, size_t variable);

/// The greatest rational function over Q of which all entries are polynomial multiples. It is 1 in any other
/// field.
Element function_content(std::span<const FieldVector> rows);

/// s and r with element = s^2 r, where the polynomial r has no square factor but a constant.
std::pair<Element, Element> without_square_factors(const RingPointer& ring, const Element& element);

/// Rational numbers come first, by size.
bool function_precedes(const Element& a, const Element& b);

}  // namespace jordan
