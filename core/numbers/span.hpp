// The one general echelon form: plain elimination, over any field. The routes have fast ones of their own.
#pragma once

#include <functional>

#include "core/numbers/field_polynomial.hpp"

namespace jordan {

/// Vectors may differ in length, as if they ended in zeros.
class Span {
public:
    size_t rank() const { return pivots_.size(); }
    /// False if it lies in the span already.
    bool insert(FieldVector vector);
    /// Its coefficients on the vectors that were inserted, if it lies in their span.
    std::optional<FieldVector> coordinates(FieldVector vector) const;

private:
    /// Clears the pivots' columns, and gives the multiples of the rows that it took away.
    FieldVector clear(FieldVector& vector) const;

    /// The row is `inverse` times what `clear` left of a vector, with these `multiples`.
    struct Pivot {
        size_t column;
        Element inverse;
        FieldVector multiples;
        FieldVector row;
    };
    std::vector<Pivot> pivots_;
};

/// The span of v, M v, M^2 v, ..., for a linear map M.
struct CyclicSpan : Span {
    CyclicSpan(const Field& field, FieldVector v, const std::function<FieldVector(const FieldVector&)>& map);

    /// The monic f of least degree with f(M) v = 0.
    FieldPolynomial annihilator;
};

}  // namespace jordan
