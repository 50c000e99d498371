// Arithmetic on polynomials with long coefficients, shared among threads.
#pragma once

#include "core/base/tasks.hpp"
#include "core/numbers/polynomial.hpp"

namespace jordan {

/// Each of Karatsuba's splits halves the time where there are three times the threads.
Polynomial shared_product(const Polynomial& a, const Polynomial& b, Tasks& tasks);

/// To the residues of least modulus.
void reduce_coefficients(Polynomial& polynomial, const Integer& modulus, Tasks& tasks);

}  // namespace jordan
