// What a matrix may cost, from its shape and the size of its entries alone.
#pragma once

#include "core/numbers/matrix.hpp"

namespace jordan {

struct Estimate {
    /// On one core, if every prime of the bound is needed. Structured matrices take far less.
    double seconds = 0;
    double bytes = 0;
};

Estimate estimate(const RationalMatrix& matrix, size_t threads);

}  // namespace jordan
