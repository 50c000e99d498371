// Sums of rational multiples of products, written as a textbook would: "(1 + sqrt(5))*exp(2*t)/2".
#pragma once

#include <string_view>
#include <vector>

#include "core/numbers/integer.hpp"

namespace jordan {

struct Summand {
    /// It is not 0.
    Rational coefficient;
    /// A product that needs no brackets, or empty for 1.
    std::string factor{};
};
using Summands = std::vector<Summand>;

Summands operator+(Summands a, Summands b);
Summands operator*(Summands terms, const Rational& scale);
/// Either may be empty.
std::string joined(std::string_view a, std::string_view b);
/// Each term times the factor.
Summands operator*(Summands terms, std::string_view factor);
/// At most one term: the sum in brackets, over its common denominator, times the factor. Without a factor
/// they stay as they are.
Summands grouped(Summands terms, std::string_view factor);

/// The same with the factor in front.
Summands grouped(std::string_view factor, Summands terms);

std::string to_string(const Summands& terms);
/// Over the common denominator.
std::string as_fraction(Summands terms);
/// In brackets, unless it is a name, a call or a natural number.
std::string as_base(const std::string& text);
/// "t^2", "t", or empty.
std::string power_of(std::string_view name, size_t exponent);

}  // namespace jordan
