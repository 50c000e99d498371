#include "core/numbers/field.hpp"

#include <flint/fmpz_vec.h>
#include "core/base/stop.hpp"

namespace jordan {
namespace {

Integer inverse_modulo(const fmpz* denominator, const Integer& prime) {
    Integer inverse;
    if (fmpz_invmod(inverse, denominator, prime) == 0)
        refuse("the denominator " + to_string(Integer::copy_of(denominator)) + " has no inverse modulo " +
               to_string(prime));
    return inverse;
}

}  // namespace

Element::Element(std::span<const Rational> coefficients) : Element() {
    for (size_t power = coefficients.size(); power-- > 0;) set(power, coefficients[power]);
}

Element Element::z_to(size_t power) {
    Element monomial;
    monomial.set(power, {1});
    return monomial;
}

size_t Element::bits() const {
    return std::abs(_fmpz_vec_max_bits(poly_.coeffs, poly_.length)) + fmpz_bits(poly_.den);
}

Rational Element::coefficient(size_t power) const {
    if (power >= length()) return {};
    Integer numerator = Integer::copy_of(poly_.coeffs + power);
    return fmpz_is_one(poly_.den) ? Rational{std::move(numerator)}
                                  : Rational::reduced(std::move(numerator), Integer::copy_of(poly_.den));
}

std::vector<Rational> Element::coefficients() const {
    std::vector<Rational> all;
    for (size_t power = 0; power < length(); ++power) all.push_back(coefficient(power));
    return all;
}

void Element::set(size_t power, const Rational& value) {
    const fmpq view{*static_cast<const fmpz*>(value.numerator), *static_cast<const fmpz*>(value.denominator)};
    fmpq_poly_set_coeff_fmpq(&poly_, static_cast<slong>(power), &view);
}

Field Field::prime(const Integer& characteristic) {
    return {characteristic, Element::z_to(1),
            characteristic.is_zero() ? "Q" : "GF(" + to_string(characteristic) + ")"};
}

Rational Field::reduced(Rational value) const {
    if (!is_finite()) return value;
    if (!value.denominator.is_one())
        fmpz_mul(value.numerator, value.numerator, inverse_modulo(value.denominator, characteristic_));
    fmpz_mod(value.numerator, value.numerator, characteristic_);
    return {std::move(value.numerator)};
}

Element Field::reduced(Element value) const {
    if (value.length() > degree()) fmpq_poly_rem(value, value, modulus_);
    if (!is_finite()) return value;
    fmpq_poly_struct* const poly = value;
    if (!fmpz_is_one(poly->den)) {
        _fmpz_vec_scalar_mul_fmpz(poly->coeffs, poly->coeffs, poly->length,
                                  inverse_modulo(poly->den, characteristic_));
        fmpz_one(poly->den);
    }
    _fmpz_vec_scalar_mod_fmpz(poly->coeffs, poly->coeffs, poly->length, characteristic_);
    _fmpq_poly_normalise(poly);
    return value;
}

Element Field::sum(Element a, const Element& b) const {
    fmpq_poly_add(a, a, b);
    return reduced(std::move(a));
}

Element Field::difference(Element a, const Element& b) const {
    fmpq_poly_sub(a, a, b);
    return reduced(std::move(a));
}

Element Field::product(const Element& a, const Element& b) const {
    Element result;
    fmpq_poly_mul(result, a, b);
    return reduced(std::move(result));
}

void Field::add_product(Element& total, const Element& a, const Element& b) const {
    if (a.is_zero() || b.is_zero()) return;
    Element term;
    fmpq_poly_mul(term, a, b);
    total = sum(std::move(total), term);
}

Element Field::inverse(const Element& a) const {
    if (a.length() == 1) return Element(reduced(Rational{1} /= a.coefficient(0)));
    if (is_finite()) {
        Integer exponent;
        fmpz_pow_ui(exponent, characteristic_, degree());
        fmpz_sub_ui(exponent, exponent, 2);
        return power(a, exponent);
    }
    Element gcd;
    Element of_a;
    Element of_modulus;
    fmpq_poly_xgcd(gcd, of_modulus, of_a, modulus_, a);
    return of_a;
}

Element Field::power(Element base, const Integer& exponent) const {
    Element result = Element::one();
    for (size_t bit = 0; bit < exponent.bits(); ++bit) {
        throw_if_stopped();
        if (bit > 0) base = product(base, base);
        if (fmpz_tstbit(exponent, bit) != 0) result = product(result, base);
    }
    return result;
}

Element Field::value_of(const Element& polynomial, const Element& point) const {
    Element value;
    for (size_t k = polynomial.length(); k-- > 0;)
        value = sum(product(value, point), Element(polynomial.coefficient(k)));
    return value;
}

}  // namespace jordan
