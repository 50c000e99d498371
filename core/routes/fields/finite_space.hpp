// The arithmetic of a finite field K, for the paper's pipeline. Vectors are held over GF(p), as
// restriction.hpp says.
#pragma once

#include "core/numbers/field_matrix.hpp"
#include "core/numbers/field_polynomial.hpp"
#include "core/routes/exact/integer_operator.hpp"
#include "core/routes/fields/prime_span.hpp"

namespace jordan {

/// A span over K: with each row it holds z, z^2, ... times that row.
class FiniteSpan {
public:
    FiniteSpan(const Field& field, size_t width) : field_(field), span_(width, field.characteristic()) {}

    size_t rank() const { return span_.rank() / field_.degree(); }
    size_t insert(const IntegerRows& rows);
    /// For one row in the span: its coefficients on the rows inserted.
    FieldVector coordinates(const IntegerRows& row) const;
    IntegerRows cancel(IntegerRows vectors, const IntegerRows& witnesses, const IntegerRows& sources) const;

private:
    const Field& field_;
    PrimeSpan span_;
};

class FiniteSpace {
public:
    using Block = IntegerRows;
    using Span = FiniteSpan;

    FiniteSpace(const FieldMatrix& matrix, Tasks& tasks);

    const Field& field() const { return field_; }
    size_t width() const { return a_.matrix().order(); }
    /// They are monic.
    void set_factors(std::vector<FieldPolynomial> factors) { factors_ = std::move(factors); }

    size_t degree(size_t factor) const { return factors_[factor].degree(); }
    Span empty_span() const { return {field_, width()}; }
    Block times_a(const Block& block) const;
    Block times_factor(size_t factor, const Block& block) const;

private:
    const Field& field_;
    IntegerOperator a_;
    std::vector<FieldPolynomial> factors_;
};

}  // namespace jordan
