// A field of complex numbers that grows until it holds the roots that are asked of it. It is always Q(z) for
// one z, so equal numbers are written alike: sqrt(2) sqrt(3) is sqrt(6).
#pragma once

#include <map>

#include "core/numbers/ball.hpp"
#include "core/numbers/field_polynomial.hpp"

namespace jordan {

/// The proofs run over Q, at this many times the order.
inline constexpr size_t largest_number_field = 64;
/// A field may be reached through a larger one, as that of cos(pi/7) is through a root of unity.
inline constexpr size_t largest_tower = 128;

[[noreturn]] void refuse_degree();

/// When it grows, its z changes, and so the elements that it gave before are void.
class Tower {
public:
    explicit Tower(Field start) : field_(std::move(start)), first_z_(field_.z()) {}

    const Field& field() const { return field_; }
    /// The z of the field that it began as.
    const Element& first_z() const { return first_z_; }
    /// exp(2 pi i / order).
    Element unity(size_t order);
    /// The principal root.
    Element root(const Element& base, size_t index);
    /// The root of a monic, squarefree polynomial that the approximations hold.
    Element adjoin(const FieldPolynomial& polynomial, const Approximation& number);
    /// The root of a squarefree polynomial that SymPy gives this index.
    Element indexed_root(const Polynomial& polynomial, size_t index);

    /// Integers without small square factors, and their principal square roots. Products of them are here
    /// too.
    const std::vector<std::pair<Integer, Element>>& square_roots() const { return square_roots_; }
    const std::map<size_t, Element>& unities() const { return unities_; }

private:
    Element square_root(const Rational& base);
    void grow(Field field, const Element& old_z);

    struct KnownRoot {
        Element base;
        size_t index;
        Element value;
    };
    struct IndexedRoot {
        Polynomial polynomial;
        size_t index;
        Element value;
    };
    Field field_;
    Element first_z_;
    /// Not 0 while z is the root of unity of this order.
    size_t order_of_z_ = 0;
    std::map<size_t, Element> unities_;
    std::vector<std::pair<Integer, Element>> square_roots_{{1, Element(Rational{1})}};
    std::vector<KnownRoot> roots_;
    std::vector<IndexedRoot> indexed_roots_;
};

/// n = square^2 times the result, which has no small square factor and is no square but 1.
Integer without_squares(Integer n, Integer& square);

}  // namespace jordan
