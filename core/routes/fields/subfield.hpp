// The field that some numbers of a number field generate.
#pragma once

#include "core/numbers/span.hpp"

namespace jordan {

/// An element of a number field as a vector over Q.
FieldVector over_q(const Element& number);
/// The span over Q of its powers. The annihilator is its minimal polynomial.
CyclicSpan powers_of(const Element& number);
/// A vector over Q as a polynomial in the number whose powers these are, if it is one.
std::optional<Coordinates> polynomial_in(const CyclicSpan& powers, FieldVector vector);

/// At most the degree of the field that the numbers generate, and most often just that. It is found modulo a
/// prime, and so is quick.
size_t least_degree(const Field& field, std::span<const Element> numbers);

class Subfield {
public:
    /// It begins as Q.
    explicit Subfield(const Field& whole) : whole_(whole), z_(whole.z()), powers_(powers_of({})) {}

    size_t degree() const { return powers_.rank(); }
    /// As a polynomial in the generator, if it lies here.
    std::optional<Coordinates> express(const Element& number) const;
    /// The generator gains a multiple of the number, which is returned. It is 0 if the number lies here
    /// already.
    slong add(const Element& number);
    /// With the generator as its z.
    Field field(std::string name, std::string generator) const;

private:
    const Field& whole_;
    Element z_;
    Element generator_;
    CyclicSpan powers_;
};

}  // namespace jordan
