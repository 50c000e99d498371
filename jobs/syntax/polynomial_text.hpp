// Polynomials as text, both ways.
#pragma once

#include "core/numbers/field_polynomial.hpp"
#include "jobs/text/number.hpp"
#include "jobs/text/pen.hpp"

namespace jordan {

/// Reads one in a single variable, such as "x^2 - 1/2", "2t**3 + t" or "(x-1)^2 (x+1)". The coefficients
/// run from the constant up, without zeros on top.
std::vector<Rational> parse_polynomial(std::string_view text, const Limits& limits);

/// "x^2 - 1/2*x + 3", from the constant up.
void write_polynomial(Pen& pen, std::span<const Rational> coefficients, char variable);
void write_polynomial(Pen& pen, std::span<const slong> coefficients, char variable);
void append_polynomial(std::string& text, std::span<const Rational> coefficients, char variable);

std::vector<Rational> monic_coefficients(const Polynomial& polynomial);
/// The monic polynomial, in x.
std::string to_string(const Polynomial& polynomial);

/// As a polynomial in z.
std::string to_string(const Element& element);
/// "x^2 + (z + 1)*x - z".
std::string to_string(const FieldPolynomial& polynomial, char variable = 'x');

/// Builds "a*x - (b + c)*y + d" from texts. A coefficient gets brackets only where it needs them.
class SumText {
public:
    /// Either may be "1". The factor needs no brackets.
    void add(std::string_view coefficient, std::string_view factor);
    std::string finish() && { return text_.empty() ? "0" : std::move(text_); }

private:
    std::string text_;
};

/// Whether the text has a + or a - outside all brackets, other than a sign in front.
bool is_sum(std::string_view text);

}  // namespace jordan
