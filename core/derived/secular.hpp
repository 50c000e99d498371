// First guesses at the roots of a polynomial, in floats. By Lagrange, p is a multiple of 1 + sum w_i / (x -
// b_i) for any nodes b_i. Floats solve that as far as they can, and the results are the next nodes, with
// smaller weights. So p is evaluated once for each 50 bits that its coefficients would lose, and not at each
// step. The idea is Bini and Robol's, from MPSolve.
#pragma once

#include "core/base/tasks.hpp"
#include "core/numbers/ball.hpp"

namespace jordan {

struct RoughRoot {
    Float at;
    /// What the polynomial needed there.
    slong precision = 128;
};

/// The points count in units of 2^unit.
std::vector<RoughRoot> rough_roots(const Polynomial& polynomial, slong unit, std::span<const Float> starts,
                                   Tasks& tasks);

}  // namespace jordan
