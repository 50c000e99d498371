// Jordan chains, forms and their transforms, from the Jordan-Krylov bases of a structure.
#pragma once

#include "core/base/tasks.hpp"
#include "core/numbers/field_matrix.hpp"
#include "core/problem/structure.hpp"

namespace jordan {

/// Over a number field a vector may be a long multiple of a short one. Each is divided by its first or last
/// entry, if that shortens it.
void shorten_bases(Structure& structure, Tasks& tasks);

/// The paper's theorem: for u of rank l and psi(x, a) = (f(x) - f(a)) / (x - a), the vectors
/// psi(A, a)^k f(A)^(l-k) u, k = 1, ..., l, are a Jordan chain at each root a of f. Adds one for each u.
void add_chains(const FieldMatrix& matrix, Structure& structure, Tasks& tasks);

/// A vector over K(a), by its entries. Each is a polynomial in the root.
using RootEntries = std::vector<FieldPolynomial>;
using EntryChains = std::vector<std::vector<RootEntries>>;

RootEntries entries_of(const RootVector& vector, size_t order);
EntryChains chains_of(const FactorStructure& factor, size_t order);
/// The last that is not 0.
const FieldPolynomial& last_entry(const RootEntries& vector);
/// Each eigenvector ends in 1. At a root in the field, the chain is then cleared of denominators.
EntryChains normalised(EntryChains chains, const FieldPolynomial& f);
/// Each is normalised if that shortens it.
EntryChains short_chains(const FactorStructure& factor, size_t order);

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
