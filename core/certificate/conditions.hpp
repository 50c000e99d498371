// The conditions of `check`, each of which throws a Rejection, and the linear map that they hold vectors
// against.
#pragma once

#include "core/certificate/certificate.hpp"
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

using Factors = std::vector<FactorStructure>;

/// For a claim whose factors hold: each is repeated, and the eigenvalues that they leave are so many, and
/// simple.
void check_simple(const FieldMatrix& matrix, const Structure& claim);

/// The factors are monic, irreducible and distinct, and their blocks fill the space unless `is_partial`.
void check_factors(const LinearMap& a, const Factors& factors, bool is_partial);

/// The basis shows the blocks. If other factors may exist, it also shows that no block is missing.
void check_basis(LinearMap& a, const FactorStructure& factor, bool is_partial);

/// Proves A similar to the form, which must have the blocks of the factors. Gives all the factors of A.
Factors check_form(LinearMap& a, const Structure& claim, const JordanForm& form);

void check_chains(LinearMap& a, const FactorStructure& factor);

void check_annihilators(LinearMap& a, const Structure& claim, const Factors& all,
                        const RationalMatrix* basis);

}  // namespace jordan::certificate
