// The answer for one matrix. All of it is proven.
#pragma once

#include <algorithm>
#include <optional>

#include "core/krylov/space.hpp"
#include "core/numbers/matrix.hpp"
#include "core/numbers/polynomial.hpp"
#include "core/problem/claim.hpp"

namespace jordan {

/// An entry of a vector over Q(a), by its coefficients of 1, a, ..., a^(d-1).
struct AlgebraicEntry {
    uint32_t index = 0;
    std::vector<Rational> coefficients;
    bool operator==(const AlgebraicEntry&) const = default;
};
/// The entries that are not zero, in order.
using AlgebraicVector = std::vector<AlgebraicEntry>;
/// The eigenvector first.
using Chain = std::vector<AlgebraicVector>;

struct FactorStructure {
    Polynomial polynomial;
    size_t multiplicity = 0;
    Partition blocks;
    /// If asked for: a primitive vector of rank blocks[i] in row i, and a chain for each block.
    IntegerRows basis;
    std::vector<Chain> chains;
};

/// A P = P J.
struct JordanForm {
    RationalMatrix form;
    RationalMatrix transform;
};

struct Structure {
    size_t order = 0;
    /// In the order of `precedes`.
    std::vector<FactorStructure> factors;
    /// Whether factors were left out on request.
    bool is_partial = false;
    /// Unknown if factors were left out, and the one that is here does not deny it.
    std::optional<bool> diagonalizable;
    /// If asked for. Each divides the one before; the first is the minimal polynomial.
    std::vector<Polynomial> invariant_factors;
    /// If asked for: for each basis vector, the exponent of each factor.
    std::vector<std::vector<size_t>> annihilators;
    std::optional<JordanForm> form;
    /// How many times the elimination over Q held a generator against the chains.
    size_t reductions = 0;
};

inline Structure structure_of(size_t order, Claims claims) {
    Structure structure;
    structure.order = order;
    structure.factors.reserve(claims.size());
    for (Claim& claim : claims)
        structure.factors.push_back(
            {std::move(claim.factor), claim.multiplicity, std::move(claim.sizes), {}, {}});
    return structure;
}

/// For whole structures, this is similarity over Q.
inline bool have_same_blocks(const Structure& a, const Structure& b) {
    return std::ranges::equal(a.factors, b.factors, [](const FactorStructure& x, const FactorStructure& y) {
        return x.polynomial == y.polynomial && x.multiplicity == y.multiplicity && x.blocks == y.blocks;
    });
}

}  // namespace jordan
