// The elementary functions of --function, and the constants of --at.
#pragma once

#include "core/expr/expr.hpp"
#include "jobs/text/number.hpp"

namespace jordan {

/// In one spelling. Its names are x, I, pi and z, and its calls are sqrt, exp, log, and the circular and
/// hyperbolic functions.
Expr parse_function(std::string_view text, const Limits& limits);

/// The same without x and z. A rational one is a number.
Expr parse_constant(std::string_view text, const Limits& limits);

/// Nothing if it is no integer.
std::optional<Integer> whole_number(const Expr& expr);

/// tan, cot, sec, csc and their hyperbolic twins, by sines and cosines. Nothing for another call.
std::optional<Expr> by_sines(const Expr& call);

}  // namespace jordan
