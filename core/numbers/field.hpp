// A field F[z]/(g), where F is Q or GF(p). Q and GF(p) themselves have the modulus z. With parameters, it is
// the rational functions over such a field in characteristic 0.
#pragma once

#include <functional>
#include <map>
#include <string>

#include "core/numbers/element.hpp"

namespace jordan {

class Ball;
class ParameterRing;

class Field {
public:
    /// The characteristic is 0 or a prime, and the modulus monic and irreducible. `generator` says which
    /// number z is, where the user did not choose it, and `place` holds that root of the modulus alone.
    /// Without it, z is the usual root of root_order.hpp.
    Field(Integer characteristic, Coordinates modulus, std::string name, std::string generator = {},
          std::shared_ptr<const Ball> place = {});
    /// Q or GF(p).
    static Field prime(const Integer& characteristic);
    /// The rational functions of these names. All but its elements are those of the constants.
    static std::shared_ptr<const Field> with_parameters(const std::shared_ptr<const Field>& constants,
                                                        std::vector<std::string> names);

    /// Null without parameters.
    const std::shared_ptr<const ParameterRing>& ring() const { return ring_; }
    bool has_parameters() const { return ring_ != nullptr; }
    /// The field without its parameters.
    const Field& constants() const;

    const Integer& characteristic() const { return characteristic_; }
    bool is_finite() const { return !characteristic_.is_zero(); }
    const Coordinates& modulus() const { return modulus_; }
    size_t degree() const { return modulus_.size() - 1; }
    const std::string& name() const { return name_; }
    const std::string& generator() const { return generator_; }
    const std::shared_ptr<const Ball>& place() const { return place_; }
    /// For a field without a place. It is found once, for all copies of the field.
    const Ball& usual_place(const std::function<Ball()>& find) const;
    bool is_q() const { return !is_finite() && degree() == 1 && !has_parameters(); }
    /// Whether their elements are written alike.
    bool has_arithmetic_of(const Field& other) const;

    /// These three refuse a denominator that the characteristic divides.
    Rational reduced(Rational value) const;
    Element element(Rational value) const;
    /// A polynomial in z.
    Element element(std::span<const Rational> coefficients) const;
    Element one() const { return element(Rational{1}); }
    Element z() const { return element(Coordinates{{0}, {1}}); }
    /// A polynomial over the prime field, at a point of this one.
    Element value_of(std::span<const Rational> polynomial, const Element& point) const;

    /// The order of the records: over Q by size; otherwise by the degree in z, and then from the top down.
    bool precedes(const Element& a, const Element& b) const;

    /// What the letters of a name such as Q(i)[a]/(a^2 - 3) stand for in entries, as polynomials in z.
    std::map<std::string, Coordinates, std::less<>> letters;

private:
    Integer characteristic_;
    Coordinates modulus_;
    std::string name_;
    std::string generator_;
    std::shared_ptr<const Ball> place_;
    std::shared_ptr<const FieldNumber> zero_;
    std::shared_ptr<const ParameterRing> ring_;
    struct UsualPlace;
    std::shared_ptr<UsualPlace> usual_place_;
};

using FieldPointer = std::shared_ptr<const Field>;

/// Q. Its copies share no counter, so threads do not contend for one.
const FieldPointer& rationals();

/// Refuses one that is not 0 or a prime. A process proves each prime once.
void prove_characteristic(const Field& field);

/// From 0 to p - 1. Refuses a denominator that p divides.
Integer modulo(const Rational& value, const Integer& prime);

}  // namespace jordan
