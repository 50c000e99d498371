#include "jobs/values/decimals.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "jobs/text/strings.hpp"

namespace jordan {
namespace {

Rational ten_to(slong exponent) {
    Rational power{1};
    fmpz_pow_ui(exponent < 0 ? power.denominator : power.numerator, Integer(10), std::abs(exponent));
    return power;
}

/// Of the first digit of a positive number.
slong decade_of(const Rational& size) {
    auto decade =
        static_cast<slong>(fmpz_sizeinbase(size.numerator, 10) - fmpz_sizeinbase(size.denominator, 10)) + 2;
    while (size < ten_to(decade)) --decade;
    return decade;
}

/// The digits, with the first at this decade.
std::string placed(std::string digits, slong decade) {
    const auto count = static_cast<slong>(digits.size());
    if (decade < -4 || decade >= count)
        return fmt::format("{}{}{}e{:+}", digits[0], count > 1 ? "." : "", digits.substr(1), decade);
    if (decade < 0) return "0." + std::string(-decade - 1, '0') + digits;
    return decade + 1 < count ? digits.insert(decade + 1, ".") : digits;
}

struct Rounded {
    std::string text = "0";
    /// The greatest distance from the interval's points.
    Rational error;
};

/// A number that is hit exactly loses the zeros at its end.
Rounded rounded(const Interval& part, size_t digits) {
    const int sign = part.low.sign();
    if (sign == 0 || sign != part.high.sign()) return {"0", std::max(-part.low, part.high)};
    const Rational low = sign < 0 ? -part.high : part.low;
    const Rational high = sign < 0 ? -part.low : part.high;
    const slong decade = decade_of(high);
    const Rational unit = ten_to(decade + 1 - static_cast<slong>(digits));
    const Rational units = high / unit + Rational{1, 2};
    Rational value;
    fmpz_fdiv_q(value.numerator, units.numerator, units.denominator);
    std::string text = to_string(value.numerator);
    const slong first = decade + (text.size() > digits ? 1 : 0);
    text.resize(digits);
    value *= unit;
    const Rational error = std::max(high - value, value - low);
    while (error.is_zero() && text.ends_with('0') &&
           (static_cast<slong>(text.size()) > first + 1 || first >= static_cast<slong>(digits)))
        text.pop_back();
    return {(sign < 0 ? "-" : "") + placed(text, first), error};
}

/// Rounded up to one digit.
std::string bound_of(const Rational& error) {
    if (error.is_zero()) return "0";
    const slong decade = decade_of(error);
    const Rational units = error / ten_to(decade);
    Integer digit;
    fmpz_cdiv_q(digit, units.numerator, units.denominator);
    return digit == 10 ? fmt::format("1e{}", decade + 1) : fmt::format("{}e{}", to_string(digit), decade);
}

Rational size_of(const Interval& part) {
    return std::max(-part.low, part.high);
}

}  // namespace

Expr signed_decimal(std::string_view digits) {
    if (take(digits, "-")) return -signed_decimal(digits);
    return digits == "0" ? Expr() : Expr{.kind = Expr::Kind::decimal, .word = std::string(digits)};
}

Expr Enclosure::expression(bool is_pair) const {
    if (im == "0") return signed_decimal(re);
    std::string_view size = im;
    const bool is_below = take(size, "-");
    Expr height = size == "1" ? Expr::name("I") : signed_decimal(size) * Expr::name("I");
    if (is_pair) height = std::move(height) * Expr::name("pm");
    if (re == "0") return is_below ? -height : height;
    return is_below ? signed_decimal(re) - height : signed_decimal(re) + height;
}

Enclosure decimal_of(const Rational& number, size_t digits) {
    const Rounded real = rounded({number, number}, digits);
    return {real.text, "0", bound_of(real.error)};
}

std::optional<Enclosure> decimal_of(const Ball& number, size_t digits) {
    if (number.may_be_zero()) return std::nullopt;
    const Interval re = interval_of(number.real());
    const Interval im = interval_of(number.imaginary());
    const Rational share = ten_to(-static_cast<slong>(digits) - 3);
    const Rational slack = std::max(size_of(re), size_of(im)) * share;
    const Rounded real = rounded(re, digits);
    const Rounded imaginary = rounded(im, digits);
    const auto is_narrow = [&](const Interval& part, const Rounded& shown) {
        return part.high - part.low < (shown.text == "0" ? slack : size_of(part) * share);
    };
    if (!is_narrow(re, real) || !is_narrow(im, imaginary)) return std::nullopt;
    // With the slack, any narrower ball of the number lies within the radius too.
    return Enclosure{real.text, imaginary.text, bound_of(slack + real.error + imaginary.error)};
}

slong bits_for(size_t digits) {
    return static_cast<slong>(digits * 10 / 3 + 30);
}

}  // namespace jordan
