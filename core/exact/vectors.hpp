// Jordan chains and the transformation matrix, from a Jordan-Krylov basis. The space is that of A times
// `denominator`, and its factors are numbered as in the structure.
#pragma once

#include "core/exact/exact_space.hpp"
#include "core/structure.hpp"

namespace jordan {

/// The paper's theorem: for u of rank l and psi(x, a) = (f(x) - f(a)) / (x - a), the vectors
/// psi(A, a)^k f(A)^(l-k) u, k = 1, ..., l, are a Jordan chain at each root a of f.
Chain jordan_chain(const ExactSpace& space, size_t factor, const IntegerRows& head, size_t rank,
                   const Integer& denominator);

/// The columns of P are A^i f(A)^j u, with j falling and then i rising. So J has companion blocks of f, each
/// joined to the one before by a 1 in the corner above it; for a linear f these are Jordan blocks.
JordanForm jordan_form(const ExactSpace& space, const Structure& structure, const Integer& denominator);

}  // namespace jordan
