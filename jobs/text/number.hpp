// Numbers as people write them, read exactly: 12, -0.25, 1e-3, 2/3, 1//2, 1.5*^3.
#pragma once

#include <optional>
#include <string_view>

#include "core/numbers/integer.hpp"

namespace jordan {

/// Bounds on what is read. They stand above real use, and are checked before memory is taken.
struct Limits {
    size_t order = 100'000;
    /// In one number.
    size_t digits = 1'000'000;
    size_t exponent = 10'000;
    /// Of brackets.
    size_t nesting = 32;
    /// Of a file, unpacked; and of its numbers, written out.
    size_t bytes = size_t{1} << 30;
};

/// The numbers of a record may be far longer than those of its matrix.
inline constexpr Limits record_limits{.order = 10'000'000, .digits = 500'000'000, .nesting = 100};

struct Number {
    Rational value;
    /// It has a decimal point or an exponent.
    bool is_decimal = false;
    /// It looks like a float that was rounded on the way to text.
    bool looks_rounded = false;
};

bool is_number(std::string_view text);

/// Such as 0x1F. It is no number to `is_number`, since labels are written so too.
bool is_hexadecimal(std::string_view text);

/// Throws a Failure that gives the cause, for the caller to add the place.
Number parse_number(std::string_view text, const Limits& limits);

/// The text in quotes, and what it is instead: complex, missing, a parameter.
std::string why_no_entry(std::string_view text);

/// Takes a number with no sign and no slash off the text. Empty if there is none.
std::string_view take_unsigned(std::string_view& text);

inline constexpr int short_integer_digits = 18;

/// The commonest case, quickly: an integer that is sure to fit a word.
inline std::optional<slong> parse_short_integer(std::string_view text) {
    const bool negative = text.starts_with('-');
    if (negative) text.remove_prefix(1);
    if (text.empty() || text.size() > short_integer_digits) return std::nullopt;
    slong value = 0;
    for (const char c : text) {
        if (c < '0' || c > '9') return std::nullopt;
        value = 10 * value + (c - '0');
    }
    return negative ? -value : value;
}

/// Words such as NaN and #DIV/0! that stand where a number is missing, and so are no labels.
bool is_missing_value(std::string_view text);

/// The fraction with the least denominator within `tolerance` of the value.
Rational simplest_near(const Rational& value, const Rational& tolerance);

}  // namespace jordan
