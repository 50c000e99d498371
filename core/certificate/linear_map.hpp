// The little linear algebra that the checks need. All of it costs only the entries that it meets.
#pragma once

#include "core/certificate/certificate.hpp"

namespace jordan::certificate {

/// Row i of a matrix.
Vector row_of(const RationalMatrix& matrix, size_t i);

class LinearMap {
public:
    explicit LinearMap(const RationalMatrix& matrix);

    size_t order() const { return matrix_.order(); }
    Vector operator()(const Vector& vector);
    /// f(A) v, by Horner's rule. The steps before the last span the first deg f Krylov vectors.
    Vector operator()(const Factor& factor, const Vector& vector, std::vector<SparseVector>* steps = nullptr);
    /// u + c v.
    Vector plus(Vector u, const Rational& c, const Vector& v);

private:
    Vector take(Integer denominator);

    const RationalMatrix& matrix_;
    /// The numerators, by columns.
    std::vector<SparseVector> columns_;
    SparseSum sum_;
};

/// Whether integer vectors of this length have at least this rank. True is a proof.
bool has_rank(const std::vector<SparseVector>& vectors, size_t length, size_t rank);

}  // namespace jordan::certificate
