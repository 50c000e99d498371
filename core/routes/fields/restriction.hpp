// A space of dimension n over K = F[z]/(g) is one of dimension e n over F, where e is the degree of g.
// Coordinate k n + j is the coefficient of z^k in entry j.
#pragma once

#include "core/base/tasks.hpp"
#include "core/numbers/field_matrix.hpp"

namespace jordan {

/// A + s z, as a matrix over the prime field.
RationalMatrix restricted(const FieldMatrix& matrix, slong shift, Tasks& tasks);

FieldVector vector_over(const Field& field, std::span<const Integer> coordinates);

}  // namespace jordan
