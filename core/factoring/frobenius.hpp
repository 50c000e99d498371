// The map v -> v^p of F_p[x]/(f), as a matrix of residues.
#pragma once

#include "core/kernels/word_rows.hpp"
#include "core/numbers/polynomial.hpp"

namespace jordan {

/// Row i is x^(p i) modulo f, which is monic. The prime has at most 23 bits. For degree n, it takes
/// n^2 min(p, n) multiply-adds.
WordRows frobenius_matrix(const ModPolynomial& f, Tasks& tasks);

/// The base has a lower degree than the modulus.
ModPolynomial power_modulo(ModPolynomial base, ulong exponent, const ModPolynomial& modulus);

}  // namespace jordan
