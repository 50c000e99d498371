// A prime at which the modulus g of a number field has all its roots. Each root r gives an image of the field
// in GF(p), and so an ordinary matrix or polynomial.
#pragma once

#include "core/base/tasks.hpp"
#include "core/numbers/field_matrix.hpp"
#include "core/numbers/field_polynomial.hpp"

namespace jordan {

/// One for each root.
using RootImages = std::vector<ModPolynomial>;

class SplitPrime {
public:
    /// Nothing unless g has as many roots as its degree. The prime has 23 bits.
    static std::optional<SplitPrime> of(const Field& field, ulong prime);
    static bool splits(const Field& field, ulong prime);

    const Field& field() const { return *field_; }
    ulong prime() const { return prime_; }
    const std::vector<ulong>& roots() const { return roots_; }

    /// From 0 to p - 1. The prime divides no denominator.
    RationalMatrix image(const FieldMatrix& matrix, size_t root) const;
    RootImages images(const FieldPolynomial& polynomial) const;
    /// The polynomial, with its roots moved by s times that root of g.
    ModPolynomial moved(ModPolynomial polynomial, slong shift, size_t root) const;

    /// The first s from 0 on that moves the polynomials so that no two share a root. Nothing if the prime is
    /// too small.
    std::optional<slong> separating_shift(const RootImages& polynomials) const;

    /// The monic polynomial over the field that has this norm and these images. There must be one, and the
    /// norm must be squarefree modulo the prime.
    FieldPolynomial lifted(const Polynomial& norm_of_it, const RootImages& images, Tasks& tasks) const;

    /// The irreducible factors over the field of a monic polynomial whose images are squarefree, by Trager's
    /// norm. Nothing if the prime is too small.
    std::optional<std::vector<FieldPolynomial>> factors(const FieldPolynomial& polynomial,
                                                        Tasks& tasks) const;

private:
    SplitPrime(const Field& field, ulong prime) : field_(&field), prime_(prime) {}

    ulong value_at(std::span<const Rational> coordinates, size_t root) const;

    const Field* field_;
    ulong prime_;
    std::vector<ulong> roots_;
};

}  // namespace jordan
