// Factoring modulo a prime. By Berlekamp, the v with v^p = v modulo a squarefree f are constant modulo each
// factor, and tell the factors apart. They are the kernel of a matrix, which the vector kernels find quickly.
#pragma once

#include "core/base/tasks.hpp"
#include "core/numbers/polynomial.hpp"

namespace jordan {

/// From this degree on, the smallest primes are quicker on packed rows, and 2 and 3 several times so.
inline constexpr size_t least_packed_degree = 200;

/// The monic irreducible factors of a monic and squarefree polynomial.
std::vector<ModPolynomial> squarefree_factors(const ModPolynomial& polynomial, Tasks& tasks);

/// Of any monic polynomial, as polynomials over Z with coefficients from 0 to p - 1.
Factorization factors_modulo(const ModPolynomial& polynomial, Tasks& tasks);

}  // namespace jordan
