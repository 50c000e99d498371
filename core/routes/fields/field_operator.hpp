// Products and quotients of matrices over any field, taken over the integers unless it has parameters.
#pragma once

#include "core/numbers/field_polynomial.hpp"
#include "core/routes/exact/integer_operator.hpp"
#include "core/routes/fields/restriction.hpp"

namespace jordan {

class FieldOperator {
public:
    FieldOperator(const FieldMatrix& matrix, Tasks& tasks);

    const Field& field() const { return field_; }
    /// Of the matrix over the prime field.
    const Integer& denominator() const { return denominator_; }
    /// A times each.
    FieldRows operator()(std::span<const FieldVector> vectors) const;
    FieldVector operator()(const FieldVector& vector) const {
        return std::move((*this)({&vector, 1}).front());
    }
    /// v, A v, ..., A^(count - 1) v.
    FieldRows krylov(FieldVector vector, size_t count) const;
    /// f(A) v.
    FieldVector operator()(const FieldPolynomial& f, const FieldVector& vector) const;

private:
    FieldOperator(const Field& field, const RationalMatrix& matrix)
        : field_(field), denominator_(matrix.common_denominator()), cleared_(matrix.cleared()) {}

    const Field& field_;
    Integer denominator_;
    IntegerOperator cleared_;
    std::shared_ptr<const SparseFieldRows> functions_;
};

/// Neither is empty.
FieldRows product(const Field& field, const FieldRows& a, const FieldRows& b);

/// For each vector v, the x with A x = v. Nothing if A is singular.
std::optional<FieldRows> preimages(const FieldMatrix& matrix, const FieldRows& vectors, Tasks& tasks);

}  // namespace jordan
