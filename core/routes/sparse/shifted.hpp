// A sparse matrix M whose Jordan blocks at 0 are those of A at the roots of f: each block d times, for the
// degree d.
#pragma once

#include "core/numbers/finite_scalars.hpp"
#include "core/numbers/matrix.hpp"
#include "core/numbers/polynomial.hpp"
#include "core/numbers/sparse_vector.hpp"
#include "core/problem/tuning.hpp"

namespace jordan {

/// Row vectors times a matrix, and times polynomials in it. A product costs the entries that it meets.
class RowAction {
public:
    explicit RowAction(const RationalMatrix& matrix) : matrix_(matrix), sum_(matrix.order()) {}

    struct Vector {
        SparseVector numerators;
        Integer denominator = 1;
    };
    Vector times_matrix(const Vector& vector);
    Vector times_polynomial(const Polynomial& f, const SparseVector& vector);

private:
    /// Puts the product in `sum_`, and returns its denominator.
    Integer accumulate(const Vector& vector);
    Vector take(Integer denominator);

    const RationalMatrix& matrix_;
    SparseSum sum_;
};

/// f(A), while that stays sparse. Otherwise I ⊗ A - C ⊗ I, of order d n, for the companion matrix C of f:
/// that is A - a over Q(a). Over a finite field, all go by the numbers of elements.
RationalMatrix shifted(const RationalMatrix& matrix, const Polynomial& factor, const Tuning& tuning,
                       const FiniteScalars* finite = nullptr);

}  // namespace jordan
