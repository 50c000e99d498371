// Expressions from text: those of records, and the polynomials of flags.
//
//     sum     := [sign] product {sign product}
//     product := power {[* | /] power}          without a sign only in a polynomial
//     power   := atom [(^ | **) atom]
//     atom    := number | name | name(sum, ...) | (sum)
#pragma once

#include "core/expr/expr.hpp"
#include "jobs/text/number.hpp"

namespace jordan {

/// As `to_string` writes it.
Expr parse_expression(std::string_view text);

/// It has no calls, its names have no digits, and its exponents are natural numbers.
Expr parse_polynomial_expression(std::string_view text, const Limits& limits);

/// As a flag has it: its decimals are exact, an exponent may have a sign, and a number needs no * behind it.
Expr parse_typed_expression(std::string_view text, const Limits& limits);

}  // namespace jordan
