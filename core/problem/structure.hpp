// The answer for one matrix, over its own field. All of it is proven.
#pragma once

#include <optional>

#include "core/numbers/field_polynomial.hpp"
#include "core/numbers/partition.hpp"

namespace jordan {

/// A vector over K(a), by its coefficients of 1, a, ..., a^(d-1).
using RootVector = std::vector<SparseFieldVector>;
/// The eigenvector first.
using Chain = std::vector<RootVector>;

struct FactorStructure {
    /// Monic.
    FieldPolynomial polynomial;
    size_t multiplicity = 0;
    Partition blocks;
    /// If asked for: a vector of rank blocks[i], and a chain, for each block. In characteristic 0 the vectors
    /// are primitive.
    SparseFieldRows basis{};
    std::vector<Chain> chains{};
};

/// A P = P J.
struct JordanForm {
    SparseFieldRows form;
    SparseFieldRows transform;
};

/// So many distinct eigenvalues, each with these blocks.
struct EigenvalueGroup {
    /// It has them as its roots, where the case holds. It is 0 where it would be long.
    FieldPolynomial polynomial;
    size_t count = 0;
    Partition blocks;

    bool operator==(const EigenvalueGroup&) const = default;
};

/// The set on which some polynomials in the parameters vanish, and the structure at its general point.
struct SpecialCase {
    FieldVector where;
    std::vector<EigenvalueGroup> eigenvalues;

    bool is_diagonalizable() const {
        return std::ranges::all_of(eigenvalues,
                                   [](const EigenvalueGroup& each) { return each.blocks.front() == 1; });
    }
};

/// Where the structure of a matrix with parameters is not the generic one.
struct SpecialCases {
    /// The irreducible polynomials on which an entry has a pole.
    FieldVector undefined;
    /// The hypersurfaces come first.
    std::vector<SpecialCase> cases{};
    /// Whether they settle every point.
    bool is_complete = false;
    /// The hypersurfaces on which eigenvalues meet.
    FieldVector meetings{};
};

struct Structure {
    FieldPointer field = rationals();
    size_t order = 0;
    /// In the order of `precedes_over`.
    std::vector<FactorStructure> factors{};
    /// Whether factors were left out on request.
    bool is_partial = false;
    /// Unknown if factors were left out, and the one that is here does not deny it.
    std::optional<bool> diagonalizable{};
    /// If asked for. Each divides the one before; the first is the minimal polynomial.
    std::vector<FieldPolynomial> invariant_factors{};
    /// If asked for: for each basis vector, the exponent of each factor.
    std::vector<std::vector<size_t>> annihilators{};
    std::optional<JordanForm> form{};
    /// How many times the elimination in integers held a generator against the chains.
    size_t reductions = 0;
    /// If only the repeated factors were asked for: how many other eigenvalues there are, all simple.
    std::optional<size_t> simple{};
    /// With parameters, unless only the generic answer was asked for.
    std::shared_ptr<const SpecialCases> special{};
};

}  // namespace jordan
