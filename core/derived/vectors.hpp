// Jordan chains and the transformation matrix, from the Jordan-Krylov bases of a structure.
#pragma once

#include "core/base/tasks.hpp"
#include "core/problem/structure.hpp"

namespace jordan {

/// The paper's theorem: for u of rank l and psi(x, a) = (f(x) - f(a)) / (x - a), the vectors
/// psi(A, a)^k f(A)^(l-k) u, k = 1, ..., l, are a Jordan chain at each root a of f. Adds one for each u.
void add_chains(const RationalMatrix& matrix, Structure& structure, Tasks& tasks);

/// The columns of P are A^i f(A)^j u, with j falling and then i rising. So J has companion blocks of f, each
/// joined to the one before by a 1 in the corner above it; for a linear f these are Jordan blocks.
JordanForm jordan_form(const RationalMatrix& matrix, const Structure& structure, Tasks& tasks);

}  // namespace jordan
