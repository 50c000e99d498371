// Polynomials as text, both ways.
#pragma once

#include "core/numbers/field_polynomial.hpp"
#include "jobs/text/number.hpp"
#include "jobs/text/pen.hpp"

namespace jordan {

/// Reads one over Q in a single variable, such as "x^2 - 1/2", "2t**3 + t" or "(x-1)^2 (x+1)". The
/// coefficients run from the constant up, without zeros on top.
std::vector<Rational> parse_polynomial(std::string_view text, const Limits& limits);

/// "x^2 - 1/2*x + 3", or "x^2 + (z + 1)*x - z", from the constant up.
void write_polynomial(Pen& pen, std::span<const Element> coefficients, char variable);
void write_polynomial(Pen& pen, std::span<const slong> coefficients, char variable);
/// From the text of rational numbers.
void write_polynomial(Pen& pen, std::span<const std::string> coefficients, char variable);
/// As a polynomial in z.
Pen& operator<<(Pen& pen, const Element& element);

std::string to_string(const Element& element);
std::string to_string(const Coordinates& polynomial, char variable = 'z');
std::string to_string(const FieldPolynomial& polynomial, char variable = 'x');

}  // namespace jordan
