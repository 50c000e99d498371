// The roots of an irreducible factor over Q or a number field, as complex numbers.
#pragma once

#include "core/base/tasks.hpp"
#include "core/numbers/ball.hpp"
#include "core/numbers/field_polynomial.hpp"

namespace jordan {

/// As `roots_of`, for an irreducible polynomial, with at least this many bits of each root.
std::vector<Ball> isolated_roots(const Polynomial& polynomial, slong bits, Tasks& tasks);

/// In the order of `roots_of`, with at least this many bits. A real root has an imaginary part that is
/// exactly 0, and any other has one that does not hold 0.
std::vector<Ball> eigenvalues_of(const Field& field, const FieldPolynomial& factor, slong bits, Tasks& tasks);

/// Whether its z is real.
bool is_real(const Field& field);

/// Of an element that is not 0, with at least this many bits.
Ball value_of(const Field& field, const Element& element, slong bits);

/// The square root of an element, as scale * sqrt(radicand). The scale is positive, and the radicand has
/// integer coefficients without a small square that divides them all.
struct Radical {
    Rational scale;
    Element radicand;
};
Radical radical_of(const Element& element);

}  // namespace jordan
