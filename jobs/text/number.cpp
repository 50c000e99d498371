#include "jobs/text/number.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/base/error.hpp"
#include "jobs/text/strings.hpp"

namespace jordan {
namespace {

struct Decimal {
    bool negative = false;
    bool has_point = false;
    std::string_view whole;
    std::string_view fraction;
    bool negative_exponent = false;
    std::string_view exponent;
};

/// True for a minus.
bool take_sign(std::string_view& text) {
    return !take(text, "+") && take(text, "-");
}

std::optional<Decimal> take_decimal(std::string_view& text) {
    Decimal decimal;
    decimal.negative = take_sign(text);
    decimal.whole = take_while(text, is_digit);
    decimal.has_point = take(text, ".");
    decimal.fraction = take_while(text, is_digit);
    if (decimal.whole.empty() && decimal.fraction.empty()) return std::nullopt;
    // Fortran writes D for E, and Mathematica *^.
    if (take(text, "e") || take(text, "E") || take(text, "D") || take(text, "d") || take(text, "*^")) {
        decimal.negative_exponent = take_sign(text);
        decimal.exponent = take_while(text, is_digit);
        if (decimal.exponent.empty()) return std::nullopt;
    }
    return decimal;
}

struct Quotient {
    Decimal above;
    std::optional<Decimal> below;
};

std::optional<Quotient> take_quotient(std::string_view& text) {
    const std::optional<Decimal> above = take_decimal(text);
    if (!above) return std::nullopt;
    std::string_view rest = trimmed(text);
    if (!take(rest, "//") && !take(rest, "/")) return Quotient{*above, std::nullopt};
    text = trimmed(rest);
    const std::optional<Decimal> below = take_decimal(text);
    if (!below) return std::nullopt;
    return Quotient{*above, below};
}

Rational value_of(const Decimal& decimal, const Limits& limits) {
    if (decimal.whole.size() + decimal.fraction.size() > limits.digits) {
        throw Failure(ErrorKind::limit,
                      fmt::format("a number has more than {} digits; raise the limit with --max-digits",
                                  limits.digits));
    }
    const uint64_t exponent = parse_count(decimal.exponent).value_or(0);
    if (exponent > limits.exponent) {
        throw Failure(ErrorKind::limit,
                      fmt::format("the exponent {} is beyond {}; raise the limit with --max-exponent",
                                  excerpt(decimal.exponent), limits.exponent));
    }
    std::string digits(decimal.negative ? "-" : "");
    digits.append(decimal.whole).append(decimal.fraction);
    Integer numerator;
    fmpz_set_str(numerator, digits.c_str(), 10);
    const slong shift = (decimal.negative_exponent ? -1 : 1) * static_cast<slong>(exponent) -
                        static_cast<slong>(decimal.fraction.size());
    if (shift == 0 || numerator.is_zero()) return {std::move(numerator)};
    Integer power = 10;
    fmpz_pow_ui(power, power, std::abs(shift));
    if (shift < 0) return Rational::reduced(std::move(numerator), std::move(power));
    fmpz_mul(numerator, numerator, power);
    return {std::move(numerator)};
}

/// Many digits after a point, or a few that are the nearest to a simple fraction such as 1/3 or 2/7.
bool looks_rounded(const Decimal& decimal) {
    std::string whole(decimal.whole);
    std::string fraction(decimal.fraction);
    // 33.33e-2 is 0.3333.
    if (const uint64_t shift = parse_count(decimal.exponent).value_or(0);
        decimal.negative_exponent && shift == whole.size())
        fraction.insert(0, std::exchange(whole, {}));
    fraction.erase(fraction.find_last_not_of('0') + 1);
    if (fraction.empty()) return false;
    const std::string digits = whole + fraction;
    if (digits.size() - digits.find_first_not_of('0') >= 10) return true;
    if (fraction.size() < 4 || fraction.size() > 15) return false;
    slong unit = 1;
    for (size_t i = 0; i < fraction.size(); ++i) unit *= 10;
    const slong value = parse_short_integer(fraction).value_or(0);
    return std::ranges::any_of(std::array{3, 6, 7, 9, 11, 12}, [&](slong q) {
        const slong nearest = (value * q + unit / 2) / unit;
        const slong miss = std::abs(value * q - nearest * unit);
        // The last digit or two of a single-precision float are noise.
        return miss != 0 && 2 * miss <= q * (fraction.size() >= 7 ? 8 : 1);
    });
}

/// The runs of letters, but for the e of an exponent.
std::vector<std::string> names_in(std::string_view text) {
    std::vector<std::string> names;
    while (!text.empty()) {
        take_while(text, [](char c) { return !is_in_name(c); });
        if (std::string_view rest = text; take_decimal(rest)) {
            text = rest;
        } else if (!text.empty()) {
            const char first = text[0];
            names.push_back(lowercase(take_while(text, is_digit(first) ? is_digit : is_in_name)));
        }
    }
    return names;
}

}  // namespace

std::string why_no_entry(std::string_view text) {
    std::string word = lowercase(text);
    word.erase(0, word.find_first_not_of("+-"));
    const auto say = [&](std::string_view cause) { return fmt::format("{} {}", excerpt(text), cause); };
    if (is_one_of(word, {"inf", "infinity", "oo", "∞", "1.#inf"}))
        return say("is infinite (inf); entries must be numbers");
    if (word == "nan") return say("is not a number (nan); entries must be numbers");
    if (is_missing_value(text)) return say("marks a missing value; entries must be numbers");
    if (is_one_of(word, {"...", "..", "…", "⋯", "⋮", "⋱"}))
        return say("shows that the matrix was printed in part; print all of it");
    const std::vector<std::string> names = names_in(text);
    const auto mentions = [&](std::initializer_list<std::string_view> known) {
        return std::ranges::any_of(names, [&](const std::string& name) { return is_one_of(name, known); });
    };
    if (mentions({"pi", "π", "exp", "sin", "cos", "log"}))
        return say(
            "is not known to be algebraic, as entries must be; a parameter under a function needs a value "
            "from --set, or the whole call a name of its own");
    const auto is_irrational = [](const std::string& name) {
        return is_one_of(name, {"i", "j", "im", "sqrt"}) || name.starts_with("√");
    };
    if (!names.empty() && std::ranges::all_of(names, is_irrational))
        return say(
            "is not read as a number here; irrational entries may stand in brackets, LaTeX and tables, "
            "unless their names are variables");
    if (!names.empty())
        return say(
            "is symbolic or text; entries are numbers, or rational functions of free parameters, which a "
            "table must name with --parameters");
    return say("is not a number");
}

std::string_view take_unsigned(std::string_view& text) {
    std::string_view rest = text;
    if (text.starts_with('-') || text.starts_with('+') || !take_decimal(rest)) return {};
    const std::string_view number = text.substr(0, text.size() - rest.size());
    text = rest;
    return number;
}

bool is_number(std::string_view text) {
    return take_quotient(text) && text.empty();
}

bool is_missing_value(std::string_view text) {
    if (text.size() > 12) return false;
    std::string word = lowercase(text);
    word.erase(0, word.find_first_not_of("+-"));
    return is_one_of(word, {"nan",   "inf",     "infinity", "na",      "n/a",     "<na>",   "null",
                            "none",  "missing", "#n/a",     "#div/0!", "#value!", "#ref!",  "#name?",
                            "#num!", "#null!",  "#spill!",  "#calc!",  "#nv",     "#wert!", "#date"}) ||
           word.starts_with("###") || word.starts_with("err:5");
}

bool is_hexadecimal(std::string_view text) {
    take_sign(text);
    return (take(text, "0x") || take(text, "0X")) && !text.empty() &&
           text.find_first_not_of("0123456789abcdefABCDEF") == std::string_view::npos;
}

Number parse_number(std::string_view text, const Limits& limits) {
    if (text.size() <= limits.digits && is_hexadecimal(text)) {
        const bool is_negative = take_sign(text);
        Rational value;
        fmpz_set_str(value.numerator, std::string(text.substr(2)).c_str(), 16);
        return {is_negative ? -value : value};
    }
    std::string_view rest = text;
    const std::optional<Quotient> quotient = take_quotient(rest);
    if (!quotient || !rest.empty()) refuse(why_no_entry(text));
    const Decimal& above = quotient->above;
    Number number{value_of(above, limits), above.has_point || !above.exponent.empty(), looks_rounded(above)};
    if (!quotient->below) return number;
    const Rational divisor = value_of(*quotient->below, limits);
    if (divisor.is_zero()) refuse(excerpt(text) + " divides by zero");
    fmpz_mul(number.value.numerator, number.value.numerator, divisor.denominator);
    fmpz_mul(number.value.denominator, number.value.denominator, divisor.numerator);
    number.value = Rational::reduced(std::move(number.value.numerator), std::move(number.value.denominator));
    return number;
}

Rational simplest_near(const Rational& value, const Rational& tolerance) {
    Rational low = value;
    Rational high = value;
    low += -tolerance;
    high += tolerance;
    Rational simplest;
    // FLINT takes the least numerator among integers, which would favour one sign.
    if (value.sign() < 0) return -simplest_near(-value, tolerance);
    if (low.sign() <= 0) return simplest;
    _fmpq_simplest_between(simplest.numerator, simplest.denominator, low.numerator, low.denominator,
                           high.numerator, high.denominator);
    return simplest;
}

}  // namespace jordan
