// Factoring over Q. Small roots, degree patterns and a short Hensel lift settle most characteristic
// polynomials; FLINT does the rest.
#pragma once

#include "core/base/tasks.hpp"
#include "core/numbers/polynomial.hpp"

namespace jordan {

/// The factors of a primitive polynomial, in the order of `precedes`. `hints` are irreducible polynomials
/// that may divide it.
Factorization factor(Polynomial polynomial, Tasks& tasks, const std::vector<Polynomial>& hints = {});

inline std::vector<Polynomial> irreducible_factors(const Polynomial& polynomial, Tasks& tasks) {
    return bases_of(factor(polynomial, tasks));
}

}  // namespace jordan
