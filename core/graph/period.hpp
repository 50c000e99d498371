// The period of a strong component: the greatest common divisor h of the lengths of its cycles. Its vertices
// fall into h classes, and every arc goes from one class to the next. A bipartite graph has an even period.
#pragma once

#include <optional>

#include "core/graph/components.hpp"

namespace jordan {

/// Those classes, in their order. The matrix is strongly connected, and has an arc.
Components cyclic_classes(const RationalMatrix& matrix);

/// A^h on the smallest class. Nothing if that takes more than so many products of entries.
std::optional<RationalMatrix> return_matrix(const RationalMatrix& matrix, const Components& classes,
                                            size_t most_products);

}  // namespace jordan
