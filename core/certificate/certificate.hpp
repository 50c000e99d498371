// Checks a claimed structure from the matrix alone, over any field. It uses FLINT and the plain arithmetic of
// numbers/, and nothing of the routes: no kernels, no Krylov pipeline, no bounds.
//
// Let b be killed by f(A)^l, for an irreducible f of degree d, and call f(A)^(l-1) b its witness. If the
// vectors A^i w, i < d, of all witnesses w are independent, each b spans a block K[x]/f^l, and their sum is
// direct. If they fill the space, these are all the blocks.
#pragma once

#include <stdexcept>

#include "core/numbers/field_matrix.hpp"
#include "core/problem/structure.hpp"

namespace jordan::certificate {

/// Thrown with the first claim that fails.
struct Rejection : std::runtime_error {
    using std::runtime_error::runtime_error;
};

inline void require(bool holds, const char* otherwise) {
    if (!holds) throw Rejection(otherwise);
}

/// Checks the factors and their blocks, by a basis for each or by the form; and the chains and annihilators
/// that are there. The annihilators belong to the columns of `basis`, or to the unit vectors if it is null.
/// It gives all factors of the matrix, unless the claim is partial and has no form.
std::optional<std::vector<FactorStructure>> check(const FieldMatrix& matrix, const Structure& claim,
                                                  const RationalMatrix* basis = nullptr);

/// Whether vectors of this length have at least this rank. True is a proof.
bool has_rank(const Field& field, const SparseFieldRows& vectors, size_t length, size_t rank);

}  // namespace jordan::certificate
