// The characteristic polynomial of a matrix whose entries are too long for the 23-bit primes.
#pragma once

#include "core/base/tasks.hpp"
#include "core/numbers/matrix.hpp"
#include "core/numbers/polynomial.hpp"

namespace jordan {

/// For a strongly connected matrix: the conjugate by a diagonal matrix in which the arcs of a spanning tree
/// are 1. The other entries are then products around cycles, where long weights may cancel.
RationalMatrix with_unit_tree(const RationalMatrix& matrix);

/// By Berkowitz's method, in n^2 / 4 products of big integers for each entry.
Polynomial characteristic_by_products(const RationalMatrix& matrix, Tasks& tasks);

/// Modulo primes of 62 bits, which never run out.
Polynomial characteristic_by_wide_primes(const RationalMatrix& matrix, Tasks& tasks);

}  // namespace jordan
