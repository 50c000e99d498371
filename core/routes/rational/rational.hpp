// The way over Q: the routes prove the factors and their sizes, and the pipeline in integers adds what is
// left.
#pragma once

#include "core/problem/problem.hpp"
#include "core/problem/request.hpp"
#include "core/problem/structure.hpp"

namespace jordan {

/// As `find_blocks`.
Structure blocks_over_q(const Problem& problem, Tasks& tasks);

inline constexpr double seconds_a_job = 15e-6;

struct Estimate {
    /// On one core, if every prime of the bound is needed. Structured matrices take far less.
    double seconds = 0;
    double bytes = 0;
};

Estimate estimate_over_q(const RationalMatrix& matrix, const Request& request, size_t threads);

}  // namespace jordan
