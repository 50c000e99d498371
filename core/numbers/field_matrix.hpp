// Matrices and vectors over a field other than Q.
#pragma once

#include <functional>
#include <memory>
#include "core/numbers/field_polynomial.hpp"
#include "core/numbers/matrix.hpp"

namespace jordan {

using FieldVector = std::vector<Element>;

struct FieldEntry {
    uint32_t row = 0;
    uint32_t column = 0;
    Element value;
};

struct FieldMatrix {
    FieldPointer field;
    /// The matrix is the sum of z^k times plane k. There is at least one, and at most the degree. Over a
    /// finite field they need not be reduced, but the characteristic divides no denominator.
    std::vector<RationalMatrix> planes;

    static FieldMatrix of(FieldPointer field, size_t order, std::span<const FieldEntry> entries);
    size_t order() const { return planes.front().order(); }
    /// Calls visit(row, column, coefficients) for the entries that some plane has, row by row. There is a
    /// reduced coefficient for each unit of the degree.
    void for_entries(const std::function<void(uint32_t, uint32_t, std::span<const Rational>)>& visit) const;
};

/// Plain products, for vectors that are asked for and for checks.
class FieldOperator {
public:
    explicit FieldOperator(const FieldMatrix& matrix);

    const Field& field() const { return *field_; }
    FieldVector operator()(const FieldVector& vector) const;
    /// f(A) v.
    FieldVector operator()(const FieldPolynomial& polynomial, const FieldVector& vector) const;

private:
    FieldPointer field_;
    std::vector<FieldEntry> entries_;
};

bool is_zero(const FieldVector& vector);
/// y += c x.
void add_multiple(const Field& field, FieldVector& y, const Element& c, const FieldVector& x);

}  // namespace jordan
