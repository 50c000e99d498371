// The minimal polynomials of a sequence modulo several primes at once.
//
// Where the leading minors of its Hankel matrix are not 0, the sequence has an orthogonal polynomial of each
// degree, and each follows from the two before it. The last is the minimal polynomial. A random sequence is
// such a one, unless its prime is tiny; any other goes to Berlekamp and Massey's algorithm.
#pragma once

#include "core/numbers/polynomial.hpp"
#include "core/routes/sparse/lanes.hpp"

namespace jordan {

/// Multiply-adds for one prime, over the square of the degree.
inline constexpr double recurrence_cost = 10;

/// There is a row for each term, and they are an even number.
std::vector<ModPolynomial> minimal_polynomials(const WordRows& terms, const Lanes& primes);

/// The first so many rows, for one of the primes.
std::vector<double> lane_of(const WordRows& rows, size_t lane, size_t count);

}  // namespace jordan
