// A prime at which the modulus g of a number field has all its roots. Each root r gives an image of the field
// in GF(p), and so an ordinary matrix, on the tuned kernels.
#pragma once

#include "core/base/tasks.hpp"
#include "core/numbers/field_matrix.hpp"
#include "core/numbers/field_polynomial.hpp"

namespace jordan {

class SplitPrime {
public:
    /// Nothing unless g has as many roots as its degree, and the prime divides no denominator. It has 23
    /// bits.
    static std::optional<SplitPrime> of(const FieldMatrix& matrix, ulong prime, Tasks& tasks);

    /// The first s from 0 on for which no two images of A + s z share an eigenvalue. Nothing if the prime is
    /// too small.
    std::optional<slong> separating_shift() const;

    /// For the factors N over Q of the restriction of A + s z: the factor of each over the field, whose norm
    /// it is, and which has its multiplicity in the characteristic polynomial of A + s z. Nothing if this
    /// prime cannot prove that.
    std::optional<std::vector<FieldPolynomial>> factors_below(const Factorization& norms, slong shift,
                                                              Tasks& tasks) const;

private:
    SplitPrime(const Field& field, ulong prime) : field_(&field), prime_(prime) {}
    /// The polynomial, with its roots moved by s times root k of g.
    ModPolynomial moved(ModPolynomial polynomial, slong shift, size_t k) const;
    FieldPolynomial lifted(const Polynomial& norm_of_it, const std::vector<ModPolynomial>& images,
                           Tasks& tasks) const;

    const Field* field_;
    ulong prime_;
    /// z - r for each root, and the characteristic polynomial there.
    std::vector<ModPolynomial> roots_;
    std::vector<ModPolynomial> characteristics_;
};

}  // namespace jordan
