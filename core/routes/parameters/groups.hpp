// The blocks over a field in which we cannot factor: by greatest common divisors and kernels.
#pragma once

#include "core/problem/structure.hpp"

namespace jordan {

/// The characteristic polynomial is the product of these monic polynomials, which may share roots. The
/// characteristic is 0. A matrix that is known to be cyclic may be empty.
std::vector<EigenvalueGroup> eigenvalue_groups(const SparseFieldRows& matrix,
                                               std::span<const FieldPower> factors);

}  // namespace jordan
