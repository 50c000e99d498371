// Checks over Z that a polynomial m kills the generators B of the space, so that m(A) = 0. The steps of
// Horner's rule are the coefficients of m(x) (x I - A)^-1 B, and a few random rows U of that,
//     N(x) = U m(x) (x I - A)^-1 B,
// are a small matrix over Z[x] that holds the whole Jordan structure.
#pragma once

#include <optional>

#include "core/base/tasks.hpp"
#include "core/kernels/word_rows.hpp"
#include "core/numbers/matrix.hpp"
#include "core/numbers/polynomial.hpp"

namespace jordan {

/// Entry [i][j] belongs to generator i and row j of U.
using PolynomialMatrix = std::vector<std::vector<Polynomial>>;

/// The entries of U have a modulus of at most 2 to this power.
inline constexpr unsigned projection_bits = 8;

/// N of order `order`, from the first generators, for an integer matrix and a monic m. Nothing if m leaves
/// a generator alive, or if the vectors grow so large that the check would cost over `budget` multiply-adds.
std::optional<PolynomialMatrix> checked_resolvent(const RationalMatrix& matrix, const Polynomial& annihilator,
                                                  const WordRows& generators, size_t order, double budget,
                                                  Tasks& tasks);

}  // namespace jordan
