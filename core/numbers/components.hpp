// The components of the directed graph of a matrix's non-zero entries. Each lists its indices in
// increasing order.
#pragma once

#include "core/numbers/matrix.hpp"

namespace jordan {

using Components = std::vector<std::vector<uint32_t>>;

/// The matrix is the direct sum of these blocks, so Jordan blocks add up over them.
Components weak_components(const RationalMatrix& matrix);

/// The matrix is block triangular in these, so the characteristic polynomial is the product over them.
Components strong_components(const RationalMatrix& matrix);

}  // namespace jordan
