// Matrices that are polynomials in A, over its own field. The structure has all factors.
#pragma once

#include "core/base/tasks.hpp"
#include "core/numbers/field_matrix.hpp"
#include "core/problem/structure.hpp"

namespace jordan {

/// A = S + N, where S is diagonalizable over the closure, N is nilpotent, and they commute.
struct ChevalleyParts {
    FieldRows semisimple;
    FieldRows nilpotent;
};
ChevalleyParts chevalley_parts(const FieldMatrix& matrix, const Structure& structure, Tasks& tasks);

/// It is 0 on the primary space of x, and the inverse on the others.
FieldRows drazin_inverse(const FieldMatrix& matrix, const Structure& structure, Tasks& tasks);

/// Nothing if it is singular.
std::optional<FieldRows> inverse_of(const FieldMatrix& matrix, Tasks& tasks);

}  // namespace jordan
