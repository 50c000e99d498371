// The order of a matrix in its group, and the dimension of what commutes with it. The structure has all
// factors.
#pragma once

#include "core/problem/structure.hpp"

namespace jordan {

/// The least k > 0 with A^k = I, or 0 if there is none. Over GF(q) it needs the factors of q^d - 1, and fails
/// where they are out of reach.
Integer multiplicative_order(const Structure& structure);

size_t centralizer_dimension(const Structure& structure);

}  // namespace jordan
