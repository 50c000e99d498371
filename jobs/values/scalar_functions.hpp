// The functions of a matrix that can be asked for.
#pragma once

#include "jobs/values/matrix_function.hpp"

namespace jordan {

/// exp(x t).
const ScalarFunction& exponential();

/// x^k, right for every k from 0.
const ScalarFunction& power_to_k();

}  // namespace jordan
