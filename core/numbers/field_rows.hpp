// Dense matrices over any field, with their products and quotients taken over the integers.
#pragma once

#include "core/numbers/field_matrix.hpp"

namespace jordan {

using FieldRows = std::vector<FieldVector>;

FieldRows rows_of(const FieldMatrix& matrix);
FieldRows transposed(FieldRows rows);
/// Neither is empty.
FieldRows product(const Field& field, const FieldRows& a, const FieldRows& b);
/// The X with A X = B, or nothing if the square matrix A is singular. B may have no columns.
std::optional<FieldRows> left_quotient(const Field& field, const FieldRows& a, const FieldRows& b);
/// Over a number field, scales all entries alike, to integers without a common divisor.
void make_primitive(const Field& field, std::span<FieldVector> rows);

}  // namespace jordan
