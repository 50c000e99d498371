#include "core/routes/fields/subfield.hpp"

#include "core/numbers/ball.hpp"
#include "core/numbers/random.hpp"

#include <flint/nmod_mat.h>

namespace jordan {

FieldVector over_q(const Element& number) {
    return FieldPolynomial(*rationals(), number.coordinates()).coefficients();
}

CyclicSpan powers_of(const Element& number) {
    Element power(Rational{1});
    return {*rationals(), {power}, [&](const FieldVector& /*before*/) { return over_q(power *= number); }};
}

std::optional<Coordinates> polynomial_in(const CyclicSpan& powers, FieldVector vector) {
    std::optional<FieldVector> found = powers.coordinates(std::move(vector));
    return found ? std::optional(FieldPolynomial(std::move(*found)).in_prime_field()) : std::nullopt;
}

size_t least_degree(const Field& field, std::span<const Element> numbers) {
    const Polynomial whole = Polynomial::primitive(field.modulus());
    const ulong prime = n_nextprime(UWORD(1) << 60, 1);
    const ModPolynomial modulus(whole, prime);
    Random random(1);
    Element sum;
    for (const Element& each : numbers) sum += each * Rational{random.nonzero(20)};
    if (modulus.degree() < whole.degree() || sum.is_rational()) return 1;
    const ModPolynomial number(Polynomial::primitive(sum.coordinates()), prime);
    const auto e = static_cast<slong>(field.degree());
    nmod_mat_t powers;
    nmod_mat_init(powers, e, e, prime);
    ModPolynomial power(Polynomial{1}, prime);
    for (slong i = 0; i < e; ++i, nmod_poly_mulmod(power, power, number, modulus)) {
        for (slong j = 0; j < e; ++j) nmod_mat_entry(powers, i, j) = power.coefficient(j);
    }
    const slong rank = nmod_mat_rank(powers);
    nmod_mat_clear(powers);
    return rank;
}

std::optional<Coordinates> Subfield::express(const Element& number) const {
    return number.is_rational() || generator_ == z_ ? number.coordinates()
                                                    : polynomial_in(powers_, over_q(number));
}

slong Subfield::add(const Element& number) {
    if (degree() == whole_.degree() || express(number)) return 0;
    for (slong multiple = 1;; ++multiple) {
        Element sum = generator_ + number * Rational{multiple};
        CyclicSpan powers = powers_of(sum);
        if (!powers.coordinates(over_q(number))) continue;
        generator_ = std::move(sum);
        powers_ = std::move(powers);
        return multiple;
    }
}

Field Subfield::field(std::string name, std::string generator) const {
    const Approximation value = [&](slong precision) {
        return value_at(generator_, z_of(whole_, precision));
    };
    return {0, powers_.annihilator.in_prime_field(), std::move(name), std::move(generator),
            generator_ == z_ || degree() == 1
                ? whole_.place()
                : std::make_shared<const Ball>(root_near(powers_.annihilator.primitive(), value, 64))};
}

}  // namespace jordan
