// Builds sums of rational multiples of products as a textbook writes them: "(1 + sqrt(5))*exp(2*t)/2".
#pragma once

#include "core/expr/expr.hpp"

namespace jordan {

/// The factors of a product. None stands for 1.
using Factors = std::vector<Expr>;

struct Summand {
    /// It is not 0.
    Rational coefficient;
    Factors factors{};
};
using Summands = std::vector<Summand>;

Factors operator*(Factors a, const Factors& b);
Summands operator+(Summands a, Summands b);
Summands operator*(Summands terms, const Rational& scale);
/// At most one term: the sum in brackets, over its common denominator, times the factors. Without factors the
/// terms stay as they are.
Summands grouped(Summands terms, const Factors& factors);
/// The same with the factors in front.
Summands grouped(const Factors& factors, Summands terms);

/// Terms with the same factors become one.
Summands collected(Summands terms);

Expr as_sum(Summands terms);
/// Over the common denominator.
Expr as_fraction(Summands terms);
/// t^2, t, or no factor.
Factors power_of(const Expr& base, size_t exponent);

}  // namespace jordan
