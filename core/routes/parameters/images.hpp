// A polynomial in a few variables, from its values on a grid modulo primes.
#pragma once

#include "core/base/tasks.hpp"
#include "core/numbers/split_primes.hpp"

namespace jordan {

/// It is an integer polynomial in some inputs, which have integer coefficients.
struct ImageProblem {
    std::vector<MultiPolynomial> inputs;
    /// These bound it as a polynomial over Z, with z as a variable: its degree in each, and the bits of a
    /// coefficient.
    std::vector<size_t> degrees;
    double bits = 0;
    /// Its value from those of the inputs, and the products that this takes.
    std::function<ulong(std::span<const ulong>, const nmod_t&)> kernel;
    double kernel_cost = 0;

    /// Otherwise it has too many variables, and is better found in symbols.
    bool suits_images() const;
    /// Up to a rational factor. Each prime is a task. Refuses at once what would take hours.
    MultiPolynomial solve(Tasks& tasks) const;
};

/// log2 of the sum of the moduli of its coefficients, rounded up. It is very low for 0.
double log2_of_weight(const MultiPolynomial& polynomial);

}  // namespace jordan
