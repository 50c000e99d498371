// Vectors over any field, dense and sparse, and matrices as their rows.
#pragma once

#include "core/numbers/element.hpp"

namespace jordan {

using FieldVector = std::vector<Element>;
using FieldRows = std::vector<FieldVector>;

struct Component {
    uint32_t index = 0;
    Element value;
    bool operator==(const Component&) const = default;
};
/// The entries that are not 0.
using SparseFieldVector = std::vector<Component>;
using SparseFieldRows = std::vector<SparseFieldVector>;

bool is_zero(const FieldVector& vector);
/// y += c x. A shorter y grows.
void add_multiple(FieldVector& y, const Element& c, const FieldVector& x);
/// In characteristic 0, scales all entries alike, to integers or polynomials without a common divisor.
void make_primitive(std::span<FieldVector> rows);

/// Its indices rise.
SparseFieldVector sparse(FieldVector vector);
FieldVector dense(const SparseFieldVector& vector, size_t length);
/// These take square matrices.
FieldRows dense(const SparseFieldRows& rows);
SparseFieldRows transposed(SparseFieldRows rows);
FieldRows transposed(FieldRows rows);
FieldRows identity_rows(const Element& one, size_t order);

}  // namespace jordan
