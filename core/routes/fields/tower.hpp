// A field of complex numbers that grows until it holds the roots that are asked of it. It is always Q(z) for
// one z, so equal numbers are written alike: sqrt(2) sqrt(3) is sqrt(6).
#pragma once

#include <map>

#include "core/numbers/ball.hpp"
#include "core/numbers/field_polynomial.hpp"

namespace jordan {

/// The proofs run over Q, at this many times the order.
inline constexpr size_t largest_number_field = 32;

/// When it grows, its z changes, and so the elements that it gave before are void.
class Tower {
public:
    explicit Tower(Field start) : field_(std::move(start)) {}

    const Field& field() const { return field_; }
    /// exp(2 pi i / order).
    Element unity(size_t order);
    /// The principal root.
    Element root(const Element& base, size_t index);

    /// Integers without small square factors, and their principal square roots. Products of them are here
    /// too.
    const std::vector<std::pair<Integer, Element>>& square_roots() const { return square_roots_; }
    const std::map<size_t, Element>& unities() const { return unities_; }

private:
    Element square_root(const Rational& base);
    /// The root of a monic, squarefree polynomial that the approximations hold.
    Element adjoin(const FieldPolynomial& polynomial, const Approximation& number);
    void grow(Field field, const Element& old_z);

    struct KnownRoot {
        Element base;
        size_t index;
        Element value;
    };
    Field field_;
    std::map<size_t, Element> unities_;
    std::vector<std::pair<Integer, Element>> square_roots_{{1, Element(Rational{1})}};
    std::vector<KnownRoot> roots_;
};

/// n = square^2 times the result, which has no small square factor and is no square but 1.
Integer without_squares(Integer n, Integer& square);

}  // namespace jordan
