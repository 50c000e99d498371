// Factoring modulo a prime. By Berlekamp, the v with v^p = v modulo a squarefree f are constant modulo each
// factor, and tell the factors apart. They are the kernel of a matrix, which the vector kernels find quickly.
#pragma once

#include "core/base/tasks.hpp"
#include "core/numbers/polynomial.hpp"

namespace jordan {

/// The monic irreducible factors of a monic and squarefree polynomial.
std::vector<ModPolynomial> squarefree_factors(const ModPolynomial& polynomial, Tasks& tasks);

/// Of any monic polynomial, as polynomials over Z with coefficients from 0 to p - 1.
Factorization factors_modulo(const ModPolynomial& polynomial, Tasks& tasks);

}  // namespace jordan
