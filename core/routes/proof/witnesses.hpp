// The largest-block proof and the witness proof: an exact check of the minimal polynomial, and witnesses for
// the smaller blocks. Their cost follows the size of the answer.
#pragma once

#include "core/problem/claim.hpp"
#include "core/routes/modular/survey.hpp"

namespace jordan {

/// About the multiply-adds of the check, where the annihilator has this degree and coefficients of this size.
double cost_of_annihilator_check(const Survey& survey, size_t degree, double coefficient_bits);

/// About the multiply-adds of `prove_by_witnesses`.
double cost_of_witnesses(const Claims& claims, const Survey& survey);

/// The claims are the first prime's, for all factors. True if the claimed minimal polynomial holds over Z,
/// which proves the characteristic polynomial too. Then it proves those open claims that it can within
/// `budget`.
bool prove_by_witnesses(Claims& claims, const Survey& survey, double budget, const Primes& primes,
                        Tasks& tasks);

}  // namespace jordan
