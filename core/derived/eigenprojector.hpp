// The projector R (L R)^-1 L on an eigenspace without a longer block, from the eigenvectors R of A and L of
// its transpose.
#pragma once

#include "core/base/tasks.hpp"
#include "core/numbers/field_matrix.hpp"

namespace jordan {

class Eigenprojector {
public:
    /// There are as many of each, and may be none.
    Eigenprojector(const FieldMatrix& matrix, SparseFieldRows right, SparseFieldRows left);

    FieldRows rows(Tasks& tasks) const;
    FieldVector times(const FieldVector& vector, Tasks& tasks) const;

private:
    /// R (L R)^-1 times each.
    FieldRows combined(const FieldRows& weights, Tasks& tasks) const;

    FieldPointer field_;
    size_t order_;
    SparseFieldRows right_;
    /// The columns of L.
    SparseFieldRows left_;
};

}  // namespace jordan
