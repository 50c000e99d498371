#include "core/numbers/field.hpp"

#include <algorithm>
#include <mutex>
#include <set>

#include "core/base/error.hpp"
#include "core/numbers/ball.hpp"
#include "core/numbers/finite_number.hpp"
#include "core/numbers/rational_function.hpp"

namespace jordan {

struct Field::UsualPlace {
    std::mutex mutex;
    std::optional<Ball> root;
};

Field::Field(Integer characteristic, Coordinates modulus, std::string name, std::string generator,
             std::shared_ptr<const Ball> place)
    : characteristic_(std::move(characteristic)),
      modulus_(std::move(modulus)),
      name_(std::move(name)),
      generator_(std::move(generator)),
      place_(std::move(place)),
      zero_(is_finite() ? finite_zero(characteristic_, modulus_) : algebraic_zero(modulus_)),
      usual_place_(degree() > 1 && !is_finite() ? std::make_shared<UsualPlace>() : nullptr) {}

const Ball& Field::usual_place(const std::function<Ball()>& find) const {
    const std::lock_guard lock(usual_place_->mutex);
    return usual_place_->root ? *usual_place_->root : usual_place_->root.emplace(find());
}

Field Field::prime(const Integer& characteristic) {
    return {
        characteristic, {{0}, {1}}, characteristic.is_zero() ? "Q" : "GF(" + to_string(characteristic) + ")"};
}

FieldPointer Field::with_parameters(const FieldPointer& constants, std::vector<std::string> names) {
    auto field = std::make_shared<Field>(*constants);
    field->ring_ = std::make_shared<const ParameterRing>(constants, std::move(names));
    field->zero_ = function_zero(field->ring_);
    return field;
}

const Field& Field::constants() const {
    return ring_ ? *ring_->constants() : *this;
}

bool Field::has_arithmetic_of(const Field& other) const {
    return characteristic_ == other.characteristic_ && modulus_ == other.modulus_ &&
           (ring_ && other.ring_ ? ring_->names() == other.ring_->names() : ring_ == other.ring_);
}

Rational Field::reduced(Rational value) const {
    return is_finite() ? Rational{modulo(value, characteristic_)} : std::move(value);
}

Element Field::element(Rational value) const {
    return is_finite() ? element({&value, 1}) : Element(std::move(value));
}

Element Field::element(std::span<const Rational> coefficients) const {
    while (!coefficients.empty() && coefficients.back().is_zero())
        coefficients = coefficients.first(coefficients.size() - 1);
    if (coefficients.empty()) return {};
    if (coefficients.size() == 1 && !is_finite()) return Element(coefficients[0]);
    std::unique_ptr<FieldNumber> number = zero_->copy();
    number->assign(coefficients);
    return Element(std::move(number));
}

Element Field::value_of(std::span<const Rational> polynomial, const Element& point) const {
    Element value;
    for (size_t k = polynomial.size(); k-- > 0;) value = std::move(value) * point + element(polynomial[k]);
    return value;
}

bool Field::precedes(const Element& a, const Element& b) const {
    if (is_q()) return a.rational() < b.rational();
    if (has_parameters()) return function_precedes(a, b);
    const Coordinates x = a.coordinates();
    const Coordinates y = b.coordinates();
    if (x.size() != y.size()) return x.size() < y.size();
    return std::lexicographical_compare(x.rbegin(), x.rend(), y.rbegin(), y.rend());
}

const FieldPointer& rationals() {
    // It outlives FLINT's own clean-up.
    static const FieldPointer field(FieldPointer(), new Field(Field::prime(0)));
    return field;
}

void prove_characteristic(const Field& field) {
    const Integer& prime = field.characteristic();
    const auto is_proven = [&] {
        static std::mutex mutex;
        static std::set<std::string> proven;
        const std::string digits = to_string(prime);
        if (const std::lock_guard lock(mutex); proven.contains(digits)) return true;
        if (fmpz_is_prime(prime) != 1) return false;
        const std::lock_guard lock(mutex);
        proven.insert(digits);
        return true;
    };
    // No composite word passes the test for probable primes.
    if (prime.bits() > FLINT_BITS && !is_proven())
        refuse("the modulus " + to_string(prime) + " is not prime, so its residues are not a field");
}

Integer modulo(const Rational& value, const Integer& prime) {
    Integer residue = 1;
    if (!value.is_integer() && fmpz_invmod(residue, value.denominator, prime) == 0)
        refuse("the denominator " + to_string(value.denominator) + " has no inverse modulo " +
               to_string(prime));
    fmpz_mul(residue, residue, value.numerator);
    fmpz_mod(residue, residue, prime);
    return residue;
}

}  // namespace jordan
