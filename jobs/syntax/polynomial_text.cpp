#include "jobs/syntax/polynomial_text.hpp"

#include <fmt/format.h>

#include <bit>

#include "core/base/error.hpp"
#include "jobs/text/strings.hpp"

namespace jordan {
namespace {

/// A polynomial over Q, not in lowest terms.
struct Fraction {
    Polynomial numerator;
    Integer denominator = 1;

    size_t bits() const {
        return std::abs(fmpz_poly_max_bits(numerator)) + denominator.bits() +
               std::bit_width(numerator.length());
    }
};

/// sum := [sign] product {sign product};  product := power {["*" | "/"] power};  power := atom ["^" digits].
class PolynomialParser {
public:
    PolynomialParser(std::string_view text, const Limits& limits) : whole_(text), text_(text), limits_(limits) {}

    Fraction all() {
        Fraction result = sum(0);
        if (!trimmed(text_).empty()) fail("cannot read on from " + excerpt(trimmed(text_)));
        return result;
    }

private:
    [[noreturn]] void fail(const std::string& cause, ErrorKind kind = ErrorKind::input) const {
        throw Failure(kind, fmt::format("the polynomial {}: {}", excerpt(whole_), cause));
    }

    bool take(std::string_view token) {
        text_ = trimmed(text_);
        if (!text_.starts_with(token)) return false;
        text_.remove_prefix(token.size());
        return true;
    }

    bool take_minus() { return take("-") || take("−"); }

    std::string_view take_while(auto&& belongs) {
        text_ = trimmed(text_);
        size_t count = 0;
        while (count < text_.size() && belongs(text_[count]) && !text_.substr(count).starts_with("−"))
            ++count;
        const std::string_view taken = text_.substr(0, count);
        text_.remove_prefix(count);
        return taken;
    }

    static bool is_name(char c) { return is_letter(c) || (c & 0x80) != 0; }

    void check_size(double degree, double bits) const {
        if (degree > static_cast<double>(limits_.order))
            fail(fmt::format("its degree is beyond {}; raise the limit with --max-order", limits_.order),
                 ErrorKind::limit);
        if (bits > 4.0 * static_cast<double>(limits_.digits))
            fail("its coefficients are too long; raise the limit with --max-digits", ErrorKind::limit);
        if ((degree + 1) * bits > static_cast<double>(limits_.bytes))
            fail("it expands to too much; raise the limit with --max-bytes", ErrorKind::limit);
    }

    Fraction sum(size_t depth) {
        if (depth > limits_.nesting)
            fail("its brackets nest too deeply; raise the limit with --max-nesting", ErrorKind::limit);
        Fraction total;
        bool negative = !take("+") && take_minus();
        do {
            Fraction term = product(depth);
            Integer common;
            fmpz_lcm(common, total.denominator, term.denominator);
            for (Fraction* each : {&total, &term}) {
                if (each->denominator == common) continue;
                fmpz_divexact(each->denominator, common, each->denominator);
                check_size(static_cast<double>(each->numerator.degree()), static_cast<double>(each->bits()));
                fmpz_poly_scalar_mul_fmpz(each->numerator, each->numerator, each->denominator);
            }
            total.denominator = common;
            (negative ? fmpz_poly_sub : fmpz_poly_add)(total.numerator, total.numerator, term.numerator);
            negative = take_minus();
        } while (negative || take("+"));
        return total;
    }

    Fraction product(size_t depth) {
        Fraction result = power(depth);
        for (;;) {
            const bool divides = take("/");
            const bool is_implied =
                !text_.empty() && (text_.front() == '(' || is_name(text_.front())) && !text_.starts_with("−");
            if (!divides && !is_implied && !take("*")) return result;
            Fraction factor = power(depth);
            if (divides) {
                if (factor.numerator.length() != 1) fail("it divides by zero or by the variable");
                Integer below = Integer::copy_of(factor.numerator.leading());
                factor = {Polynomial({&factor.denominator, 1}), std::move(below)};
            }
            check_size(static_cast<double>(result.numerator.degree() + factor.numerator.degree()),
                       static_cast<double>(result.bits() + factor.bits()));
            result.numerator *= factor.numerator;
            fmpz_mul(result.denominator, result.denominator, factor.denominator);
        }
    }

    Fraction power(size_t depth) {
        Fraction base = atom(depth);
        if (!take("^") && !take("**")) return base;
        const std::optional<uint64_t> exponent = parse_count(take_while(is_digit));
        if (!exponent) fail("an exponent must be a whole number, 0 or more");
        const bool is_variable = base.numerator == Polynomial{0, 1} && base.denominator.is_one();
        const auto times = static_cast<double>(*exponent);
        check_size(times * static_cast<double>(base.numerator.degree()),
                   is_variable ? 1 : times * static_cast<double>(base.bits()));
        if (is_variable) {
            fmpz_poly_shift_left(base.numerator, Polynomial{1}, static_cast<slong>(*exponent));
        } else {
            base.numerator = base.numerator.power(*exponent);
            fmpz_pow_ui(base.denominator, base.denominator, *exponent);
        }
        return base;
    }

    Fraction atom(size_t depth) {
        if (take("(")) {
            Fraction inner = sum(depth + 1);
            if (!take(")")) fail("a bracket is not closed");
            return inner;
        }
        if (const std::string_view digits = take_while([](char c) { return is_digit(c) || c == '.'; });
            !digits.empty()) {
            Rational value = parse_number(digits, limits_).value;
            return {Polynomial({&value.numerator, 1}), std::move(value.denominator)};
        }
        const std::string_view name = take_while(is_name);
        if (name.empty()) fail(text_.empty() ? "it ends too soon" : "cannot read on from " + excerpt(text_));
        if (variable_.empty()) variable_ = name;
        if (name != variable_)
            fail(fmt::format("it has two variables, {} and {}", excerpt(variable_), excerpt(name)));
        return {Polynomial{0, 1}};
    }

    std::string_view whole_;
    std::string_view text_;
    std::string_view variable_;
    const Limits& limits_;
};

}  // namespace

std::vector<Rational> parse_polynomial(std::string_view text, const Limits& limits) {
    const Fraction parsed = PolynomialParser(text, limits).all();
    std::vector<Rational> coefficients;
    for (size_t i = 0; i < parsed.numerator.length(); ++i) {
        coefficients.push_back(
            Rational::reduced(Integer::copy_of(parsed.numerator.coefficient(i)), parsed.denominator));
    }
    return coefficients;
}

namespace {

void write_sign(Pen& pen, bool is_negative, bool is_first) {
    if (!is_first) pen << ' ' << (is_negative ? '-' : '+') << ' ';
    if (is_first && is_negative) pen << '-';
}

/// What stands before the variable. False for a zero.
bool write_coefficient(Pen& pen, slong c, size_t power, bool is_first) {
    if (c == 0) return false;
    write_sign(pen, c < 0, is_first);
    const auto size = static_cast<size_t>(std::abs(c));
    if (power == 0 || size != 1) pen << size;
    if (power > 0 && size != 1) pen << '*';
    return true;
}

bool write_coefficient(Pen& pen, const Rational& c, size_t power, bool is_first) {
    if (const fmpz word = *static_cast<const fmpz*>(c.numerator);
        !COEFF_IS_MPZ(word) && c.denominator.is_one())
        return write_coefficient(pen, word, power, is_first);
    const bool is_negative = fmpz_sgn(c.numerator) < 0;
    write_sign(pen, is_negative, is_first);
    pen << (is_negative ? -c : c);
    if (power > 0) pen << '*';
    return true;
}

void write_terms(Pen& pen, const auto& coefficients, char variable) {
    bool is_first = true;
    for (size_t power = coefficients.size(); power-- > 0;) {
        if (!write_coefficient(pen, coefficients[power], power, is_first)) continue;
        is_first = false;
        if (power > 0) pen << variable;
        if (power > 1) pen << '^' << power;
    }
    if (is_first) pen << '0';
}

}  // namespace

void write_polynomial(Pen& pen, std::span<const Rational> coefficients, char variable) {
    write_terms(pen, coefficients, variable);
}

void write_polynomial(Pen& pen, std::span<const slong> coefficients, char variable) {
    write_terms(pen, coefficients, variable);
}

void append_polynomial(std::string& text, std::span<const Rational> coefficients, char variable) {
    Pen pen(text);
    write_polynomial(pen, coefficients, variable);
}

std::vector<Rational> monic_coefficients(const Polynomial& polynomial) {
    std::vector<Rational> coefficients;
    coefficients.reserve(polynomial.length());
    for (size_t i = 0; i < polynomial.length(); ++i) coefficients.push_back(polynomial.monic_coefficient(i));
    return coefficients;
}

std::string to_string(const Polynomial& polynomial) {
    std::string text;
    append_polynomial(text, monic_coefficients(polynomial), 'x');
    return text;
}

std::string to_string(const Element& element) {
    std::string text;
    append_polynomial(text, element.coefficients(), 'z');
    return text;
}

std::string to_string(const FieldPolynomial& polynomial, char variable) {
    SumText sum;
    for (size_t k = polynomial.size(); k-- > 0;)
        sum.add(to_string(polynomial[k]),
                k > 1 ? fmt::format("{}^{}", variable, k) : std::string(1, k == 1 ? variable : '1'));
    return std::move(sum).finish();
}

void SumText::add(std::string_view coefficient, std::string_view factor) {
    if (coefficient == "0" || factor == "0") return;
    if (coefficient == "1") std::swap(coefficient, factor);
    const bool needs_brackets = factor != "1" && is_sum(coefficient);
    const bool is_negative = !needs_brackets && take(coefficient, "-");
    text_ += text_.empty() ? (is_negative ? "-" : "") : (is_negative ? " - " : " + ");
    if (coefficient == "1") std::swap(coefficient, factor);
    text_.append(needs_brackets ? "(" : "").append(coefficient).append(needs_brackets ? ")" : "");
    if (factor != "1") text_.append("*").append(factor);
}

bool is_sum(std::string_view text) {
    for (size_t at = 0, depth = 0; at < text.size(); ++at) {
        depth += text[at] == '(' ? 1 : text[at] == ')' ? -1 : 0;
        if (depth == 0 && at > 0 && has("+-", text[at]) && text[at - 1] == ' ') return true;
    }
    return false;
}

}  // namespace jordan
