// The field K(a), for a root a of a monic polynomial f over K. Its elements are polynomials in a. For a
// reducible f it is only a ring.
#pragma once

#include "core/numbers/field_polynomial.hpp"

namespace jordan {

/// A polynomial in x over K(a).
using OverRoot = std::vector<FieldPolynomial>;

class RootField {
public:
    explicit RootField(FieldPolynomial polynomial) : f_(std::move(polynomial)) {}

    FieldPolynomial times(const FieldPolynomial& x, const FieldPolynomial& y) const { return x * y % f_; }
    FieldPolynomial times_root(FieldPolynomial x) const;
    /// It is 0 if x is 0 at some root.
    FieldPolynomial inverse(FieldPolynomial x) const;
    /// For an exponent from 0.
    FieldPolynomial power(const FieldPolynomial& x, const Integer& exponent) const;
    /// x / a, if f(0) is not 0.
    FieldPolynomial over_root(FieldPolynomial x) const;
    /// The sums over all roots of x, a x, ..., a^(d-1) x.
    FieldVector traces(const FieldPolynomial& x) const;

    /// For a polynomial over K.
    static OverRoot lifted(const FieldPolynomial& polynomial);
    /// Leaves the quotient by x - a, and gives the value at a.
    FieldPolynomial divide_at_root(OverRoot& polynomial) const;
    /// Row k has the coefficients of a^k.
    FieldRows by_powers(const OverRoot& polynomial) const;

private:
    FieldPolynomial f_;
};

}  // namespace jordan
