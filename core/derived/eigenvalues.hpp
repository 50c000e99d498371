// The roots of an irreducible factor over Q or a number field, as complex numbers.
#pragma once

#include "core/base/tasks.hpp"
#include "core/numbers/ball.hpp"
#include "core/numbers/field_polynomial.hpp"

namespace jordan {

/// Up to this many bits, roots may be found in floats alone.
inline constexpr slong rough_bits = 20;

/// As `roots_of`, for an irreducible polynomial, with at least this many bits of each root.
std::vector<Ball> isolated_roots(const Polynomial& polynomial, slong bits, Tasks& tasks);

/// In the order of `roots_of`, with at least this many bits. A real root has an imaginary part that is
/// exactly 0, and any other has one that does not hold 0.
std::vector<Ball> eigenvalues_of(const Field& field, const FieldPolynomial& factor, slong bits, Tasks& tasks);

/// The same roots, each of which can be refined by itself.
class FactorRoots {
public:
    FactorRoots(const Field& field, const FieldPolynomial& factor, slong bits, Tasks& tasks);

    size_t size() const { return own_.size(); }
    /// Their minimal polynomial over Q.
    const Polynomial& minimal() const { return minimal_; }
    const Ball& operator[](size_t root) const { return all_[own_[root]]; }
    /// With at least this many bits from now on.
    const Ball& refined(size_t root, slong bits);
    /// Whether a root of the minimal polynomial that lies in the ball must be this one.
    bool singles_out(const Ball& ball, size_t root) const;

private:
    Polynomial minimal_;
    /// Of the minimal polynomial. They do not meet.
    std::vector<Ball> all_;
    std::vector<size_t> own_;
};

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
