// The field K(a), for a root a of a monic polynomial f over K. Its elements are polynomials in a.
#pragma once

#include "core/numbers/field_polynomial.hpp"

namespace jordan {

class RootField {
public:
    /// It keeps a reference to the field.
    RootField(const Field& base, FieldPolynomial polynomial) : base_(base), f_(std::move(polynomial)) {}

    FieldPolynomial reduced(FieldPolynomial value) const;
    FieldPolynomial sum(FieldPolynomial x, const FieldPolynomial& y) const;
    FieldPolynomial difference(FieldPolynomial x, const FieldPolynomial& y) const;
    FieldPolynomial times(const FieldPolynomial& x, const FieldPolynomial& y) const;
    FieldPolynomial times_root(FieldPolynomial x) const;
    /// Empty if x is 0 at some root.
    FieldPolynomial inverse(FieldPolynomial x) const;
    /// The sums over all roots of x, a x, ..., a^(d-1) x.
    std::vector<Element> traces(FieldPolynomial x) const;

private:
    const Field& base_;
    FieldPolynomial f_;
};

}  // namespace jordan
