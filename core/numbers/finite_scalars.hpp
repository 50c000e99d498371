// The elements of a finite field by their numbers, as the MeatAxe counts them: the digits of a number in base
// p are the coefficients of 1, z, z^2, ... So a matrix or a polynomial over the field can be held as one over
// Z.
#pragma once

#include "core/numbers/field_polynomial.hpp"

namespace jordan {

class FiniteScalars {
public:
    /// A table of logarithms is made if about so many operations repay it.
    FiniteScalars(FieldPointer field, double operations);

    const FieldPointer& field() const { return field_; }
    const Integer& prime() const { return field_->characteristic(); }
    /// The number of elements.
    const Integer& size() const { return size_; }

    Integer sum(const Integer& a, const Integer& b) const;
    Integer times(const Integer& a, const Integer& b) const;
    Integer negative(const Integer& a) const { return times(a, minus_one_); }
    /// Of one that is not 0.
    Integer inverse(const Integer& a) const;
    Integer power(const Integer& a, const Integer& exponent) const;

    /// From coordinates that are reduced.
    Integer number_of(std::span<const Rational> coordinates) const;
    Element element(Integer number) const;
    Polynomial numbers_of(const FieldPolynomial& polynomial) const;
    FieldPolynomial elements(const Polynomial& numbers) const;

private:
    /// False unless the element with this number generates the units.
    bool make_table(ulong generator);

    FieldPointer field_;
    Integer size_;
    Integer minus_one_;
    /// Set where the prime fits FLINT's short integers.
    nmod_t modulus_{};
    bool is_short_prime_field_ = false;
    /// Twice round, so that logarithms add without a reduction.
    std::vector<uint32_t> powers_;
    std::vector<uint32_t> logarithms_;
};

}  // namespace jordan
