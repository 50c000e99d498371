// The rational number that a binary float stands for.
#include "jobs/syntax/source.hpp"

#include <fmt/format.h>

#include <bit>
#include <cmath>

namespace jordan {
namespace {

/// A float of so few bits is hardly the rounding of anything.
constexpr int evident_bits = 8;

double half_precision(uint64_t bits) {
    const int exponent = static_cast<int>(bits >> 10 & 31);
    const auto fraction = static_cast<double>(bits & 1023);
    const double size = exponent == 31  ? (fraction == 0 ? INFINITY : NAN)
                        : exponent == 0 ? std::ldexp(fraction, -24)
                                        : std::ldexp(1024 + fraction, exponent - 25);
    return (bits & 0x8000) != 0 ? -size : size;
}

std::string shortest_decimal(double value, size_t bytes) {
    if (bytes == 8) return fmt::format("{}", value);
    if (bytes == 4) return fmt::format("{}", static_cast<float>(value));
    const double half_step = std::ldexp(0.5, std::max(std::ilogb(value), -14) - 10);
    for (int digits = 1;; ++digits) {
        std::string text = fmt::format("{:.{}g}", value, digits);
        double back = 0;
        std::from_chars(text.data(), text.data() + text.size(), back);
        if (std::abs(back - value) < half_step) return text;
    }
}

size_t significant_digits(std::string_view decimal) {
    std::string digits(decimal.substr(0, decimal.find('e')));
    std::erase_if(digits, [](char c) { return !is_digit(c); });
    return digits.find_last_not_of('0') + 1 - digits.find_first_not_of('0');
}

}  // namespace

Rational value_of_float(uint64_t bits, size_t bytes, MatrixBuilder& builder) {
    const double value = bytes == 8   ? std::bit_cast<double>(bits)
                         : bytes == 4 ? std::bit_cast<float>(static_cast<uint32_t>(bits))
                                      : half_precision(bits);
    const int precision = bytes == 8 ? 53 : bytes == 4 ? 24 : 11;
    if (!std::isfinite(value)) builder.source().fail({}, why_no_entry(fmt::format("{}", value)));
    if (value == std::trunc(value) && std::abs(value) <= std::ldexp(1, precision))
        return {static_cast<slong>(value)};

    int exponent = 0;
    const auto mantissa = static_cast<slong>(std::ldexp(std::frexp(value, &exponent), 53));
    const int used_bits = 53 - std::countr_zero(static_cast<uint64_t>(mantissa));
    Rational exact{mantissa};
    Integer& scaled = exponent > 53 ? exact.numerator : exact.denominator;
    fmpz_mul_2exp(scaled, scaled, std::abs(exponent - 53));
    exact = Rational::reduced(std::move(exact.numerator), std::move(exact.denominator));
    builder.charge(exact, {});
    if (!exact.is_integer() && !builder.source().options.tolerance) builder.account().has_decimals = true;
    if (used_bits <= std::min(evident_bits, precision / 2)) return exact;

    const std::string decimal = shortest_decimal(value, bytes);
    Number typed = parse_number(decimal, {});
    const size_t digits = significant_digits(decimal);
    // A decimal of up to so many digits comes back from the float as it went in.
    const size_t safe_digits = bytes == 8 ? 15 : bytes == 4 ? 6 : 0;
    if (exact.denominator.is_one()) {
        if (typed.value == exact && 2 * digits <= safe_digits) return exact;
        return builder.rounded(2 * digits <= safe_digits ? std::move(typed.value) : std::move(exact), {},
                               decimal);
    }
    // A narrower float that was widened is a binary fraction with a long decimal.
    if (2 * used_bits <= precision)
        return typed.value == exact && digits < 7 ? exact : builder.rounded(std::move(exact), {}, decimal);
    return digits > safe_digits ? builder.rounded(std::move(typed.value), {}, decimal)
                                : builder.number(decimal, {});
}

}  // namespace jordan
