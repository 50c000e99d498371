// The characteristic polynomial of a matrix over a number field of degree e, from its images at split primes.
// One block sequence over Z[z] serves them all, so it costs about e^1.5 times what a rational matrix of that
// order does.
#pragma once

#include "core/problem/tuning.hpp"
#include "core/routes/fields/split_prime.hpp"

namespace jordan {

/// For a matrix that is cyclic at some prime. Nothing if z is no algebraic integer, or if the sequence is
/// unlucky.
std::optional<FieldPolynomial> characteristic_by_images(const FieldMatrix& matrix, const Tuning& tuning,
                                                        Tasks& tasks);

}  // namespace jordan
