// Degree patterns of long polynomials modulo small primes, by distinct-degree factoring on the kernels.
#pragma once

#include "core/numbers/polynomial.hpp"

namespace jordan {

/// Entry k, for k up to `highest`, says whether some factors of a monic squarefree polynomial have degrees
/// that sum to k. The prime is small: the work grows with it.
std::vector<bool> degree_sums(const ModPolynomial& polynomial, size_t highest);

}  // namespace jordan
