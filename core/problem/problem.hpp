// A matrix over a field, and what is asked about it.
#pragma once

#include "core/base/tasks.hpp"
#include "core/numbers/field_matrix.hpp"
#include "core/problem/request.hpp"

namespace jordan {

struct Problem {
    const FieldMatrix& matrix;
    /// Its polynomials are over the field of the matrix.
    const Request& request;

    const Field& field() const { return *matrix.field; }
    size_t order() const { return matrix.order(); }

    /// Refuses a factor, a characteristic polynomial, a basis or a variant that cannot fit the matrix.
    void check(Tasks& tasks) const;
};

}  // namespace jordan
