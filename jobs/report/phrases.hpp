// Eigenvalues, blocks and polynomials in words.
#pragma once

#include "core/problem/structure.hpp"
#include "jobs/report/page.hpp"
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

/// Says what z is, if numbers are written with it.
void explain_z(const Numerals& numerals, Page& page);

/// For a heading. Empty if no factor is left out.
inline std::string_view part_shown(const Structure& structure) {
    return !structure.is_partial ? ""
           : structure.simple    ? ", repeated eigenvalues only"
                                 : ", one factor only";
}

}  // namespace jordan
