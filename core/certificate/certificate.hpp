// Checks a claimed Jordan-Krylov basis from the matrix alone. It uses FLINT and our thin wrappers over its
// types, and nothing of the solver: no kernels, no Krylov pipeline, no proof rules.
//
// Let b be killed by f(A)^l, for an irreducible f of degree d. If the vectors A^i b, i < d l, of all such b
// are independent, each spans a block Q[x]/f^l. If they fill the space, these are all the blocks.
#pragma once

#include <optional>
#include <stdexcept>

#include "core/numbers/integer_rows.hpp"
#include "core/numbers/polynomial.hpp"

namespace jordan::certificate {

using Vector = std::vector<Rational>;
using Rows = std::vector<Vector>;

struct Factor {
    /// Monic, from the constant up.
    Vector coefficients;
    std::vector<size_t> blocks;
    /// The rank of each basis vector, and the vector.
    std::vector<size_t> ranks;
    Rows basis;
    /// [chain][vector][entry][power of the root]
    std::optional<std::vector<std::vector<Rows>>> chains;
};

struct Certificate {
    std::vector<Factor> factors;
    /// Other factors may exist. The nullity of a power of f(A) then shows that no block of f is missing.
    bool is_partial = false;
    std::optional<std::vector<std::vector<size_t>>> annihilators;
    /// The vectors that the annihilators belong to.
    Rows basis_of_space;
    std::optional<Rows> form;
    Rows transform;
};

/// Thrown with the first claim that fails.
struct Rejection : std::runtime_error {
    using std::runtime_error::runtime_error;
};

inline void require(bool holds, const char* otherwise) {
    if (!holds) throw Rejection(otherwise);
}

void check_basis(const Rows& matrix, const Certificate& certificate);

/// The chains, the form and the annihilators, where the certificate has them. The basis has been checked, and
/// only the chains may be those of a partial certificate.
void check_extras(const Rows& matrix, const Certificate& certificate);

}  // namespace jordan::certificate
