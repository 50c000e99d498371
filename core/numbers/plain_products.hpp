// Products entry by entry, with no kernel: for rational functions, and for checks.
#pragma once

#include "core/numbers/field_polynomial.hpp"

namespace jordan {

/// A v and f(A) v.
FieldVector image_of(const SparseFieldRows& a, const FieldVector& vector);
FieldVector image_of(const FieldPolynomial& f, const SparseFieldRows& a, const FieldVector& vector);

/// A X and f(A) X.
FieldRows plain_product(const SparseFieldRows& a, const FieldRows& x);
FieldRows plain_product(const FieldRows& a, const FieldRows& x);
FieldRows plain_product(const FieldPolynomial& f, const SparseFieldRows& a, const FieldRows& x);

}  // namespace jordan
