// Jordan chains, forms and their transforms, from the Jordan-Krylov bases of a structure.
#pragma once

#include "core/base/tasks.hpp"
#include "core/numbers/field_matrix.hpp"
#include "core/problem/structure.hpp"

namespace jordan {

/// The paper's theorem: for u of rank l and psi(x, a) = (f(x) - f(a)) / (x - a), the vectors
/// psi(A, a)^k f(A)^(l-k) u, k = 1, ..., l, are a Jordan chain at each root a of f. Adds one for each u.
void add_chains(const FieldMatrix& matrix, Structure& structure, Tasks& tasks);

/// Each is a polynomial in the root.
std::vector<FieldPolynomial> entries_of(const RootVector& vector, size_t order);

/// J has companion matrices of f, each joined to the one before by a 1 in the corner above it; for a linear f
/// these are Jordan blocks.
SparseFieldRows form_of_blocks(const Structure& structure);

/// That J. The columns of P are A^i f(A)^j u, with j falling and then i rising.
JordanForm jordan_form(const FieldMatrix& matrix, const Structure& structure, Tasks& tasks);

/// J has the companion matrices of the invariant factors, the largest first. The sum of the i-th basis
/// vectors of all factors has the i-th invariant factor as its annihilator, and its Krylov vectors are
/// columns of P.
JordanForm frobenius_form(const FieldMatrix& matrix, const Structure& structure, Tasks& tasks);

}  // namespace jordan
