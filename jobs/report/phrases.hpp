// Eigenvalues, blocks and polynomials in words.
#pragma once

#include "core/problem/structure.hpp"
#include "jobs/report/page.hpp"
#include "jobs/solve/solving.hpp"
#include "jobs/values/values.hpp"

namespace jordan {

/// "1 of size 4, 8 of size 1".
std::string blocks_in_words(const Partition& blocks);

/// "2 ± i", or "roots of x^3 - 2".
Phrase roots_in_words(const Numerals& numerals, const FieldPolynomial& factor, size_t room);
/// With a conjugate pair as one.
std::vector<Expr> listed_decimals(const std::vector<Root>& roots);
/// "(x - 2)^2 (x + 1)".
Expr factored(const Numerals& numerals, std::span<const FieldPower> powers, size_t room);

/// Unless more are asked for, a report has so many.
inline constexpr size_t few_digits = 6;

/// Its decimals are rounded, and lose the zeros at their ends.
Expr with_few_digits(Expr expr);
/// Each fraction that is a short decimal is written as one.
Expr with_short_decimals(Expr expr);

/// Then its fractions and roots are shown as decimals.
bool is_shown_in_decimals(const Result& result);
/// Of constants, as that asks.
ExprRows as_shown(ExprRows rows, const Result& result);

/// A tuple of its first entries. Long constants are rounded.
Expr vector_in_brief(std::vector<Expr> entries, const Result& result);

/// Says what z is, if numbers are written with it.
void explain_z(const Numerals& numerals, Page& page);

/// For a heading. Empty if no factor is left out.
inline std::string_view part_shown(const Structure& structure) {
    return !structure.is_partial ? ""
           : structure.simple    ? ", repeated eigenvalues only"
                                 : ", one factor only";
}

}  // namespace jordan
