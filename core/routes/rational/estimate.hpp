// What a matrix may cost, from its graph and the size of its entries alone, on the route that it will take.
#pragma once

#include "core/problem/request.hpp"

namespace jordan {

inline constexpr double multiply_adds_a_second = 15e9;
inline constexpr double seconds_a_job = 15e-6;

struct Estimate {
    /// On one core, if every prime of the bound is needed. Structured matrices take far less.
    double seconds = 0;
    double bytes = 0;
};

Estimate estimate_over_q(const RationalMatrix& matrix, const Request& request, size_t threads);

}  // namespace jordan
