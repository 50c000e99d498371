#include "jobs/values/decimals.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/base/error.hpp"
#include "core/base/stop.hpp"
#include "jobs/syntax/expression.hpp"
#include "jobs/syntax/formula.hpp"
#include "jobs/text/strings.hpp"
#include "jobs/values/ball_values.hpp"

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

/// The digits, and the power of 10 behind them.
std::pair<std::string_view, slong> split_exponent(std::string_view text) {
    const size_t mark = text.find('e');
    if (mark == std::string_view::npos) return {text, 0};
    std::string_view exponent = text.substr(mark + 1);
    take(exponent, "+");
    const std::optional<slong> value = parse_short_integer(exponent);
    if (!value) refuse(excerpt(text) + " is no decimal");
    return {text.substr(0, mark), *value};
}

/// Times 10^decades.
std::string shifted(std::string_view text, slong decades) {
    if (text == "0") return "0";
    const std::string_view sign = take(text, "-") ? "-" : "";
    const auto [plain, exponent] = split_exponent(text);
    std::string digits(plain);
    const auto whole = static_cast<slong>(std::min(digits.find('.'), digits.size()));
    std::erase(digits, '.');
    const size_t zeros = digits.find_first_not_of('0');
    return std::string(sign) +
           placed(digits.substr(zeros), decades + exponent + whole - 1 - static_cast<slong>(zeros));
}

std::string larger_radius(const std::string& a, const std::string& b) {
    const auto size = [](std::string_view text) {
        return std::pair(text == "0" ? INT64_MIN : split_exponent(text).second, text[0]);
    };
    return size(a) < size(b) ? b : a;
}

/// Beyond this power of 2, numbers are scaled before they become fractions.
constexpr slong largest_plain_exponent = 4096;
constexpr slong largest_exponent = slong{1} << 50;

/// "0", with a radius that holds the ball.
Enclosure as_negligible(const Ball& number) {
    const auto bits = static_cast<double>(std::max(number.bound().exponent(), -largest_exponent));
    return {
        "0", "0",
        number.is_zero()
            ? "0"
            : fmt::format("1e{}", std::llround(std::ceil(bits * std::log10(2.0) + std::abs(bits) * 1e-14)))};
}

/// Nothing if it needs more precision.
std::optional<Enclosure> entry_beside(const Ball& number, slong largest, size_t digits) {
    if (number.is_zero() || number.bound().exponent() < -largest_exponent) return as_negligible(number);
    std::optional<Enclosure> decimal = decimal_of(number, digits);
    if (decimal || number.bound().exponent() > largest - bits_for(digits)) return decimal;
    while (!decimal && (digits /= 2) > 0) decimal = decimal_of(number, digits);
    return decimal ? decimal : as_negligible(number);
}

void add_entry(DecimalRows& all, const Enclosure& entry, size_t width) {
    throw_if_stopped();
    if (all.rows.empty() || all.rows.back().size() == width) all.rows.emplace_back();
    all.rows.back().push_back(entry.expression());
    all.radius = larger_radius(all.radius, entry.radius);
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
    if (number.may_be_zero() || !number.is_finite()) return std::nullopt;
    if (const slong exponent = number.exponent(); std::abs(exponent) > largest_plain_exponent) {
        const auto decades = static_cast<slong>(static_cast<double>(exponent) * std::log10(2.0));
        std::optional<Enclosure> own =
            decimal_of(number / Ball(Rational{10}, number.precision() + 64).power(decades), digits);
        if (!own) return own;
        return Enclosure{shifted(own->re, decades), shifted(own->im, decades),
                         fmt::format("{}e{}", own->radius[0], split_exponent(own->radius).second + decades)};
    }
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

Ball ball_of_decimal(std::string_view digits, slong precision) {
    const auto [plain, exponent] = split_exponent(digits);
    return Ball(parse_number(plain, record_limits).value, precision) *
           Ball(Rational{10}, precision + 64).power(exponent);
}

DecimalRows decimal_rows(const std::function<std::vector<Ball>(slong)>& approximate, size_t width,
                         size_t digits) {
    // A sum that is 0, and a number on a branch cut, gain nothing from any precision.
    const slong least_bits = 2 * bits_for(digits);
    const slong most_bits = std::max<slong>(16 * least_bits, 1 << 16);
    for (slong bits = least_bits; bits < 4 * most_bits; bits *= 2) {
        const std::vector<Ball> balls = approximate(bits);
        if (!std::ranges::all_of(balls, &Ball::is_finite)) continue;
        slong largest =
            bits >= most_bits && std::ranges::all_of(balls, &Ball::may_be_zero) ? 0 : -2 * largest_exponent;
        for (const Ball& each : balls)
            largest = std::max(largest, each.may_be_zero() ? largest : each.exponent());
        if (largest > largest_exponent) throw Failure(ErrorKind::limit, "a value is too large to be written");
        DecimalRows all;
        const auto add = [&](const Ball& each) {
            const std::optional<Enclosure> entry = entry_beside(each, largest, digits);
            if (entry) add_entry(all, *entry, width);
            return entry.has_value();
        };
        if (std::ranges::all_of(balls, add)) return all;
    }
    throw Failure(ErrorKind::limit,
                  "no digits of a value are found: it is undefined, enormous, or on a branch cut");
}

DecimalRows decimal_rows(const ExprRows& exact, const FieldPointer& field, size_t digits) {
    std::vector<Expr> open;
    std::vector<std::optional<Rational>> rationals;
    for (const std::vector<Expr>& row : exact) {
        for (const Expr& entry : row) {
            Expr tree = entry.kind == Expr::Kind::verbatim ? parse_expression(entry.word) : entry;
            if (!rationals.emplace_back(rational_value(tree))) open.push_back(std::move(tree));
        }
    }
    const auto approximate = [&](slong bits) {
        BallValues value_of(field, bits);
        // The others set the scale of what is negligible.
        std::vector<Ball> balls;
        std::ranges::transform(open, std::back_inserter(balls), std::ref(value_of));
        for (const std::optional<Rational>& each : rationals) {
            if (each) balls.emplace_back(*each, bits);
        }
        return balls;
    };
    DecimalRows found = open.empty() ? DecimalRows() : decimal_rows(approximate, SIZE_MAX, digits);
    DecimalRows all{{}, found.radius};
    for (size_t next = 0; const std::optional<Rational>& each : rationals) {
        add_entry(all, decimal_of(each.value_or(Rational()), digits), exact[0].size());
        if (!each) all.rows.back().back() = std::move(found.rows[0][next++]);
    }
    return all;
}

slong bits_for(size_t digits) {
    return static_cast<slong>(digits * 10 / 3 + 30);
}

}  // namespace jordan
