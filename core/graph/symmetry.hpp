// A matrix that a positive diagonal makes symmetric is similar to a real symmetric one, and so is
// diagonalizable. Undirected networks, their Laplacians and their random walks are of this kind.
#pragma once

#include "core/numbers/matrix.hpp"

namespace jordan {

/// Whether w_i a_ij = w_j a_ji for some positive weights w. False also if those are too long to be worth
/// finding.
bool is_symmetrizable(const RationalMatrix& matrix);

}  // namespace jordan
