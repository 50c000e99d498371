// Checks a claimed Jordan-Krylov basis from the matrix alone. It uses FLINT and our thin wrappers over its
// types, and nothing of the solver: no kernels, no Krylov pipeline, no proof rules.
//
// Let b be killed by f(A)^l, for an irreducible f of degree d, and call f(A)^(l-1) b its witness. If the
// vectors A^i w, i < d, of all witnesses w are independent, each b spans a block Q[x]/f^l, and their sum is
// direct. If they fill the space, these are all the blocks.
#pragma once

#include <optional>
#include <stdexcept>

#include "core/numbers/matrix.hpp"
#include "core/numbers/sparse_vector.hpp"

namespace jordan::certificate {

/// A vector over Q, as its non-zero numerators over one denominator.
struct Vector {
    SparseVector numerators;
    Integer denominator = 1;

    bool is_zero() const { return numerators.empty(); }
};

/// Over Q(a): the coefficients of 1, a, ..., a^(d-1).
using AlgebraicVector = std::vector<Vector>;

struct Factor {
    /// Monic, from the constant up.
    std::vector<Rational> coefficients;
    std::vector<size_t> blocks;
    /// The rank of each basis vector, and the vector. Both are empty where a form stands in for them.
    std::vector<size_t> ranks;
    std::vector<Vector> basis;
    std::optional<std::vector<std::vector<AlgebraicVector>>> chains;
};

struct Certificate {
    std::vector<Factor> factors;
    /// Other factors may exist. No block of f is missing if f(A) is invertible modulo the blocks that are
    /// there.
    bool is_partial = false;
    std::optional<std::vector<std::vector<size_t>>> annihilators;
    /// Its columns are the vectors that the annihilators belong to. Null stands for the identity.
    const RationalMatrix* basis_of_space = nullptr;
    std::optional<RationalMatrix> form;
    RationalMatrix transform;
};

/// Thrown with the first claim that fails.
struct Rejection : std::runtime_error {
    using std::runtime_error::runtime_error;
};

inline void require(bool holds, const char* otherwise) {
    if (!holds) throw Rejection(otherwise);
}

/// The factors are monic, irreducible and distinct, and their blocks fill the space unless `is_partial`.
void check_factors(const std::vector<Factor>& factors, size_t order, bool is_partial);

/// That, and the basis of each factor that has one, or of all if there is no form.
void check_basis(const RationalMatrix& matrix, const Certificate& certificate);

/// Proves A similar to the form, which must have the blocks of the factors. Returns all the factors of A.
std::vector<Factor> check_form(const RationalMatrix& matrix, const Certificate& certificate,
                               const RationalMatrix& form);

/// The chains and the annihilators, where the certificate has them. Annihilators need `all` the factors.
void check_extras(const RationalMatrix& matrix, const Certificate& certificate,
                  const std::vector<Factor>& all);

}  // namespace jordan::certificate
