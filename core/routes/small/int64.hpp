// The small route for the commonest jobs, whose numbers all fit 64-bit integers. At these orders the
// arithmetic is a microsecond or so, and big integers and the heap would cost several times that. The proof
// is the same.
#pragma once

#include "core/routes/small/int64_polynomial.hpp"

namespace jordan {

/// The proven factors and blocks of the integer matrix with these entries, row by row. False if a number is
/// too large, or a prime unlucky. The order is from 1 to `int64_order`.
bool solve_in_int64(std::span<const slong> entries, size_t order, Int64Factors& factors, Tasks& tasks);

}  // namespace jordan
