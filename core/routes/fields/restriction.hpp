// A space of dimension n over K = F[z]/(g) is one of dimension e n over F, where e is the degree of g.
// Coordinate k n + j is the coefficient of z^k in entry j.
#pragma once

#include "core/base/tasks.hpp"
#include "core/numbers/field_matrix.hpp"
#include "core/numbers/integer_rows.hpp"

namespace jordan {

/// A + s z, as a matrix over the prime field.
RationalMatrix restricted(const FieldMatrix& matrix, slong shift, Tasks& tasks);

/// Vectors over the prime field, over one denominator.
struct RestrictedRows {
    RestrictedRows(const Field& field, std::span<const FieldVector> rows);

    IntegerRows numerators;
    Integer denominator = 1;
};

FieldVector vector_over(const Field& field, std::span<const Integer> coordinates,
                        const Integer& denominator = 1);

}  // namespace jordan
