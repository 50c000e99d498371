// Common divisors of polynomials modulo a prime. At the degrees of matrices, Euclid's algorithm on the vector
// kernels beats the half-gcd several times over.
#pragma once

#include "core/numbers/polynomial.hpp"

namespace jordan {

/// Monic, unless both are 0.
ModPolynomial gcd_of(const ModPolynomial& a, const ModPolynomial& b);

/// The gcd with the derivative.
ModPolynomial square_part(const ModPolynomial& polynomial);

/// The polynomial, divided by that.
ModPolynomial radical_of(const ModPolynomial& polynomial);

inline bool is_squarefree(const ModPolynomial& polynomial) {
    return square_part(polynomial).degree() == 0;
}

}  // namespace jordan
