// Eigenvalues, blocks and polynomials in words, as phrases of page.hpp.
#pragma once

#include "core/krylov/space.hpp"
#include "jobs/report/page.hpp"
#include "jobs/values/values.hpp"

namespace jordan {

/// Each size, from the largest, and how many blocks have it.
std::vector<std::pair<size_t, size_t>> runs_of(const Partition& blocks);
/// "1 of size 4, 8 of size 1".
std::string blocks_in_words(const Partition& blocks);

/// "$2 + pm*I$", or "roots of $x^3 - 2$".
std::string roots_in_words(const Numerals& numerals, const FieldPolynomial& factor, size_t room);
/// As expressions, with a conjugate pair as one.
std::vector<std::string> listed_decimals(const std::vector<Root>& roots);
/// "$factored((x - 2)^2, x + 1)$".
std::string product_in_words(const Numerals& numerals, std::span<const FieldPower> powers, size_t room);

/// Says what z is, if numbers are written with it.
void explain_z(const Numerals& numerals, Page& page);

}  // namespace jordan
