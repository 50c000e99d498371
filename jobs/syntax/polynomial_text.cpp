#include "jobs/syntax/polynomial_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <functional>

#include "core/base/error.hpp"
#include "core/numbers/rational_function.hpp"
#include "jobs/syntax/expression.hpp"
#include "jobs/syntax/numerals.hpp"
#include "jobs/text/strings.hpp"

namespace jordan {
namespace {

/// A polynomial over Q, not in lowest terms.
struct Fraction {
    Polynomial numerator;
    Integer denominator = 1;

    double degree() const { return static_cast<double>(numerator.degree()); }
    double bits() const {
        return static_cast<double>(std::abs(fmpz_poly_max_bits(numerator)) + denominator.bits() +
                                   std::bit_width(numerator.length()));
    }
};

/// Multiplies a polynomial out, and checks each size before it is reached.
class Expansion {
public:
    Expansion(std::string_view text, const Limits& limits) : text_(text), limits_(limits) {}

    Fraction value_of(const Expr& expr) {
        switch (expr.kind) {
            case Expr::Kind::sum: return sum(expr.parts);
            case Expr::Kind::product: return product(expr.parts);
            case Expr::Kind::power:
                return power(value_of(expr.parts[0]), fmpz_get_ui(expr.parts[1].value.numerator));
            case Expr::Kind::number: return {Polynomial({&expr.value.numerator, 1}), expr.value.denominator};
            default:
                if (variable_.empty()) variable_ = expr.word;
                if (expr.word != variable_)
                    fail(fmt::format("it has two variables, {} and {}", excerpt(variable_),
                                     excerpt(expr.word)));
                return {Polynomial{0, 1}};
        }
    }

private:
    [[noreturn]] void fail(const std::string& cause, ErrorKind kind = ErrorKind::input) const {
        throw Failure(kind, fmt::format("the polynomial {}: {}", excerpt(text_), cause));
    }

    void check_size(double degree, double bits) const {
        if (degree > static_cast<double>(limits_.order))
            fail(fmt::format("its degree is beyond {}; raise the limit with --max-order", limits_.order),
                 ErrorKind::limit);
        if (bits > 4.0 * static_cast<double>(limits_.digits))
            fail("its coefficients are too long; raise the limit with --max-digits", ErrorKind::limit);
        if ((degree + 1) * bits > static_cast<double>(limits_.bytes))
            fail("it expands to too much; raise the limit with --max-bytes", ErrorKind::limit);
    }

    Fraction sum(const std::vector<Expr>& terms) {
        Fraction total;
        for (const Expr& part : terms) {
            Fraction term = value_of(part);
            Integer common;
            fmpz_lcm(common, total.denominator, term.denominator);
            for (Fraction* each : {&total, &term}) {
                if (each->denominator == common) continue;
                fmpz_divexact(each->denominator, common, each->denominator);
                check_size(each->degree(), each->bits());
                fmpz_poly_scalar_mul_fmpz(each->numerator, each->numerator, each->denominator);
            }
            total.denominator = common;
            (part.is_inverted ? fmpz_poly_sub : fmpz_poly_add)(total.numerator, total.numerator,
                                                               term.numerator);
        }
        return total;
    }

    Fraction product(const std::vector<Expr>& factors) {
        Fraction result = value_of(factors[0]);
        for (const Expr& part : std::span(factors).subspan(1)) {
            Fraction factor = value_of(part);
            if (part.is_inverted) {
                if (factor.numerator.length() != 1) fail("it divides by zero or by the variable");
                Integer below = Integer::copy_of(factor.numerator.leading());
                factor = {Polynomial({&factor.denominator, 1}), std::move(below)};
            }
            check_size(result.degree() + factor.degree(), result.bits() + factor.bits());
            result.numerator *= factor.numerator;
            fmpz_mul(result.denominator, result.denominator, factor.denominator);
        }
        return result;
    }

    Fraction power(Fraction base, ulong exponent) const {
        const bool is_variable = base.numerator == Polynomial{0, 1} && base.denominator.is_one();
        const auto times = static_cast<double>(exponent);
        check_size(times * base.degree(), is_variable ? 1 : times * base.bits());
        fmpz_pow_ui(base.denominator, base.denominator, exponent);
        return {base.numerator.power(exponent), std::move(base.denominator)};
    }

    std::string_view text_;
    std::string_view variable_;
    const Limits& limits_;
};

void write_sign(Pen& pen, bool is_negative, bool is_first) {
    if (!is_first) pen << ' ' << (is_negative ? '-' : '+') << ' ';
    if (is_first && is_negative) pen << '-';
}

/// These write what stands before the variable, or a constant. False for a zero.
bool write_coefficient(Pen& pen, slong c, bool is_constant, bool is_first) {
    if (c == 0) return false;
    write_sign(pen, c < 0, is_first);
    const auto size = static_cast<size_t>(std::abs(c));
    if (is_constant || size != 1) pen << size;
    if (!is_constant && size != 1) pen << '*';
    return true;
}

bool write_coefficient(Pen& pen, const Rational& c, bool is_constant, bool is_first) {
    if (const fmpz word = *static_cast<const fmpz*>(c.numerator); !COEFF_IS_MPZ(word) && c.is_integer())
        return write_coefficient(pen, word, is_constant, is_first);
    write_sign(pen, c.sign() < 0, is_first);
    pen << (c.sign() < 0 ? -c : c) << (is_constant ? "" : "*");
    return true;
}

bool write_coefficient(Pen& pen, const std::string& c, bool is_constant, bool is_first) {
    if (c == "0") return false;
    write_sign(pen, c.starts_with('-'), is_first);
    const std::string_view size = std::string_view(c).substr(c.starts_with('-') ? 1 : 0);
    if (is_constant || size != "1") pen << size << (is_constant ? "" : "*");
    return true;
}

bool write_coefficient(Pen& pen, const Element& c, bool is_constant, bool is_first);

/// Unless it `is_first`, it goes on with a sum.
void write_terms(Pen& pen, const auto& coefficients, char variable, bool is_first = true) {
    for (size_t power = coefficients.size(); power-- > 0;) {
        if (!write_coefficient(pen, coefficients[power], power == 0, is_first)) continue;
        is_first = false;
        if (power > 0) pen << variable;
        if (power > 1) pen << '^' << power;
    }
    if (is_first) pen << '0';
}

bool write_coefficient(Pen& pen, const Element& c, bool is_constant, bool is_first) {
    if (c.is_rational()) return write_coefficient(pen, c.rational(), is_constant, is_first);
    const Coordinates in_z = c.coordinates();
    if (in_z.size() == 1) return write_coefficient(pen, in_z[0], is_constant, is_first);
    const bool is_sum = !std::all_of(in_z.begin(), in_z.end() - 1, std::mem_fn(&Rational::is_zero));
    if (is_sum && !is_constant) {
        write_terms(pen << (is_first ? "(" : " + ("), in_z, 'z');
        pen << ")*";
    } else {
        write_terms(pen, in_z, 'z', is_first);
        pen << (is_constant ? "" : "*");
    }
    return true;
}

/// Nothing unless some coefficient is a rational function.
std::optional<Numerals> numerals_of_functions(std::span<const Element> coefficients) {
    const auto found = std::ranges::find_if(coefficients, quotient_in);
    return found == coefficients.end()
               ? std::nullopt
               : std::optional<Numerals>(quotient_in(*found)->above.ring()->constants());
}

std::string text_of_terms(const auto& coefficients, char variable) {
    std::string text;
    {
        Pen pen(text);
        write_terms(pen, coefficients, variable);
    }
    return text;
}

}  // namespace

std::vector<Rational> parse_polynomial(std::string_view text, const Limits& limits) {
    const Fraction parsed = Expansion(text, limits).value_of(parse_polynomial_expression(text, limits));
    std::vector<Rational> coefficients;
    for (size_t i = 0; i < parsed.numerator.length(); ++i)
        coefficients.push_back(
            Rational::reduced(Integer::copy_of(parsed.numerator.coefficient(i)), parsed.denominator));
    return coefficients;
}

void write_polynomial(Pen& pen, std::span<const Element> coefficients, char variable) {
    const std::optional<Numerals> numerals = numerals_of_functions(coefficients);
    if (!numerals) return write_terms(pen, coefficients, variable);
    pen << to_string(numerals->expr(FieldPolynomial(FieldVector(coefficients.begin(), coefficients.end())),
                                    variable == 'x' ? "x" : "a"));
}

void write_polynomial(Pen& pen, std::span<const slong> coefficients, char variable) {
    write_terms(pen, coefficients, variable);
}

void write_polynomial(Pen& pen, std::span<const std::string> coefficients, char variable) {
    write_terms(pen, coefficients, variable);
}

Pen& operator<<(Pen& pen, const Element& element) {
    if (element.is_rational()) return pen << element.rational();
    if (const std::optional<Numerals> numerals = numerals_of_functions({&element, 1}))
        return pen << to_string(numerals->expr(element));
    write_terms(pen, element.coordinates(), 'z');
    return pen;
}

std::string to_string(const Element& element) {
    const std::optional<Numerals> numerals = numerals_of_functions({&element, 1});
    return numerals ? to_string(numerals->expr(element)) : to_string(element.coordinates());
}

std::string to_string(const Coordinates& polynomial, char variable) {
    return text_of_terms(polynomial, variable);
}

std::string to_string(const FieldPolynomial& polynomial, char variable) {
    std::string text;
    {
        Pen pen(text);
        write_polynomial(pen, polynomial.coefficients(), variable);
    }
    return text;
}

}  // namespace jordan
