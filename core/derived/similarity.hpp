// The Frobenius form, and the matrix that shows two matrices similar.
#pragma once

#include "core/base/tasks.hpp"
#include "core/numbers/field_rows.hpp"
#include "core/problem/field_structure.hpp"

namespace jordan {

/// J has the companion matrices of the invariant factors, the largest first. The sum of the i-th basis
/// vectors of all factors has the i-th invariant factor as its annihilator, and its Krylov vectors are
/// columns of P.
FieldForm frobenius_form(const FieldMatrix& matrix, const FieldStructure& structure, Tasks& tasks);

/// The first factor, in the order of the records, whose blocks differ. One side may have none.
struct UnlikeBlocks {
    FieldPolynomial factor;
    Partition first;
    Partition second;
};
std::optional<UnlikeBlocks> first_difference(const FieldStructure& a, const FieldStructure& b);

/// An invertible P with A P = P B, from the transforms that take A and B to one form. It is checked.
FieldRows intertwiner(const FieldMatrix& a, FieldRows of_a, const FieldMatrix& b, FieldRows of_b,
                      Tasks& tasks);

}  // namespace jordan
