// Gives a problem to the routes of its field, and says what that will cost.
//
//     field     way                                                    in routes/
//     Q         by the order, the density and the size of the entries  rational/prices.hpp
//     finite    on packed rows, dense or sparse                        finite/finite.cpp
//     number    by images at split primes, or as a matrix over Q       fields/number_field.cpp
#pragma once

#include "core/problem/problem.hpp"
#include "core/problem/structure.hpp"
#include "core/routes/rational/rational.hpp"

namespace jordan {

/// The factors with their blocks, in no order, and the bases and annihilators that the request needs. The
/// other factors than a chosen one may be missing, or lack their blocks.
Structure find_blocks(const Problem& problem, Tasks& tasks);

Estimate estimate(const Problem& problem, size_t threads);

/// Whether it takes some milliseconds at most, so that it should share a task with others.
bool is_small(const Problem& problem);

}  // namespace jordan
