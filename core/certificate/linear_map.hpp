// The little linear algebra that the checks need. All of it costs only the entries that it meets.
#pragma once

#include "core/numbers/field_matrix.hpp"
#include "core/numbers/field_polynomial.hpp"

namespace jordan::certificate {

/// Its numerators have integer coordinates, so that sums of them take no greatest common divisors.
struct Vector {
    Vector() = default;
    explicit Vector(SparseFieldVector entries);

    bool is_zero() const { return numerators.empty(); }

    SparseFieldVector numerators;
    Integer denominator = 1;
};

class LinearMap {
public:
    explicit LinearMap(const FieldMatrix& matrix);

    const Field& field() const { return field_; }
    size_t order() const { return columns_.size(); }
    Vector unit(uint32_t index) const { return Vector({{index, field_.one()}}); }
    Vector operator()(const Vector& vector);
    /// f(A) v, by Horner's rule. The steps before the last span the first deg f Krylov vectors.
    Vector operator()(const FieldPolynomial& f, const Vector& vector, SparseFieldRows* steps = nullptr);
    /// u + c v.
    Vector plus(Vector u, const Element& c, const Vector& v);

private:
    void add(const Element& scale, const SparseFieldVector& vector);
    /// The sum so far, over this denominator. It leaves the sum zero.
    Vector take(Integer denominator);

    const Field& field_;
    /// The numerators by columns, and the denominator of each row.
    SparseFieldRows columns_;
    std::vector<Integer> denominators_;
    FieldVector sum_;
    /// The places of the sum that may not be 0.
    std::vector<uint32_t> touched_;
};

}  // namespace jordan::certificate
