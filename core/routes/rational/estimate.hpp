// What a matrix may cost, from its graph and the size of its entries alone, on the route that it will take.
#pragma once

#include "core/numbers/field_matrix.hpp"
#include "core/problem/request.hpp"

namespace jordan {

struct Estimate {
    /// On one core, if every prime of the bound is needed. Structured matrices take far less.
    double seconds = 0;
    double bytes = 0;
};

Estimate estimate(const RationalMatrix& matrix, const Request& request, size_t threads);

Estimate estimate(const FieldMatrix& matrix, const Request& request, size_t threads);

}  // namespace jordan
