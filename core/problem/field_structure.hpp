// The answer for a matrix over a field other than Q. Its members are as in structure.hpp.
#pragma once

#include "core/krylov/space.hpp"
#include "core/numbers/field_matrix.hpp"

namespace jordan {

/// A vector over K(a): each entry is a polynomial in a.
using RootVector = std::vector<FieldPolynomial>;

struct FieldFactor {
    FieldPolynomial polynomial;
    size_t multiplicity = 0;
    Partition blocks;
    std::vector<FieldVector> basis{};
    std::vector<std::vector<RootVector>> chains{};
};

/// By rows.
struct FieldForm {
    std::vector<FieldVector> form;
    std::vector<FieldVector> transform;
};

struct FieldStructure {
    FieldPointer field;
    size_t order = 0;
    std::vector<FieldFactor> factors{};
    bool is_partial = false;
    std::optional<bool> diagonalizable{};
    std::vector<FieldPolynomial> invariant_factors{};
    std::vector<std::vector<size_t>> annihilators{};
    std::optional<FieldForm> form{};
};

}  // namespace jordan
