// What tells two matrices apart, or shows them similar.
#pragma once

#include "core/base/tasks.hpp"
#include "core/numbers/field_matrix.hpp"
#include "core/problem/structure.hpp"

namespace jordan {

/// The first factor, in the order of the records, whose blocks differ. One side may have none.
struct UnlikeBlocks {
    FieldPolynomial factor;
    Partition first;
    Partition second;
};
std::optional<UnlikeBlocks> first_difference(const Structure& a, const Structure& b);

/// An invertible P with A P = P B, from the transforms that take A and B to one form. It is checked.
FieldRows intertwiner(const FieldMatrix& a, const SparseFieldRows& of_a, const FieldMatrix& b,
                      const SparseFieldRows& of_b, Tasks& tasks);

}  // namespace jordan
