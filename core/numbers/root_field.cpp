#include "core/numbers/root_field.hpp"

#include <flint/fmpq_poly.h>

#include "core/numbers/finite_number.hpp"

namespace jordan {
namespace {

/// FLINT's way is modular, and spares the swell of Euclid's.
FieldPolynomial inverse_over_q(const FieldPolynomial& x, const FieldPolynomial& f) {
    std::array<fmpq_poly_struct, 5> all{};
    std::ranges::for_each(all, [](fmpq_poly_struct& each) { fmpq_poly_init(&each); });
    auto& [gcd, cofactor, unused, own, modulus] = all;
    fmpq_poly_set_fmpz_poly(&own, x.primitive());
    fmpq_poly_set_fmpz_poly(&modulus, f.primitive());
    fmpq_poly_xgcd(&gcd, &cofactor, &unused, &own, &modulus);
    const Rational scale = Rational{Integer::copy_of(own.coeffs + x.degree())} / x.leading().rational();
    FieldVector coefficients;
    for (slong k = 0; k < cofactor.length && gcd.length == 1; ++k)
        coefficients.emplace_back(
            Rational::reduced(Integer::copy_of(cofactor.coeffs + k), Integer::copy_of(cofactor.den)) * scale);
    std::ranges::for_each(all, [](fmpq_poly_struct& each) { fmpq_poly_clear(&each); });
    return FieldPolynomial(std::move(coefficients));
}

bool is_over_q(const FieldPolynomial& polynomial) {
    return std::ranges::all_of(polynomial.coefficients(), &Element::is_rational);
}

}  // namespace

FieldPolynomial RootField::power(const FieldPolynomial& x, const Integer& exponent) const {
    if (!f_.leading().is_rational()) return power_over_finite(x % f_, exponent, f_);
    FieldPolynomial result = FieldPolynomial{f_.leading()} % f_;
    for (size_t bit = exponent.bits(); bit-- > 0;) {
        result = times(result, result);
        if (fmpz_tstbit(exponent, bit) != 0) result = times(result, x);
    }
    return result;
}

FieldPolynomial RootField::over_root(FieldPolynomial x) const {
    x -= f_ * (x[0] / f_[0]);
    FieldVector coefficients = std::move(x).coefficients();
    if (!coefficients.empty()) coefficients.erase(coefficients.begin());
    return FieldPolynomial(std::move(coefficients));
}

FieldPolynomial RootField::times_root(FieldPolynomial x) const {
    FieldVector coefficients = std::move(x).coefficients();
    coefficients.emplace(coefficients.begin());
    return FieldPolynomial(std::move(coefficients)) % f_;
}

// Euclid's algorithm. Each remainder is its cofactor times the given x, modulo f.
FieldPolynomial RootField::inverse(FieldPolynomial x) const {
    if (x.degree() > 2 && is_over_q(x) && is_over_q(f_)) return inverse_over_q(x, f_);
    FieldPolynomial before = f_;
    FieldPolynomial cofactor{f_.leading()};
    FieldPolynomial cofactor_before;
    while (!x.is_zero()) {
        const Element scale = x.leading().inverse();
        cofactor = std::move(cofactor) * scale;
        if (x.degree() == 0) return cofactor;
        x = std::move(x) * scale;
        cofactor_before -= before.divide(x) * cofactor;
        std::swap(x, before);
        std::swap(cofactor, cofactor_before);
    }
    return {};
}

// By Euler, the trace of y is the coefficient of a^(d-1) in y f'(a).
FieldVector RootField::traces(const FieldPolynomial& x) const {
    FieldVector all;
    for (FieldPolynomial y = times(x, f_.derivative()); all.size() < f_.degree();
         y = times_root(std::move(y)))
        all.push_back(y[f_.degree() - 1]);
    return all;
}

OverRoot RootField::lifted(const FieldPolynomial& polynomial) {
    OverRoot all;
    for (const Element& each : polynomial.coefficients()) all.push_back({each});
    return all;
}

FieldPolynomial RootField::divide_at_root(OverRoot& polynomial) const {
    FieldPolynomial carried;
    for (size_t k = polynomial.size(); k-- > 0;)
        polynomial[k] = std::exchange(carried, times_root(carried) + polynomial[k]);
    if (!polynomial.empty()) polynomial.pop_back();
    return carried;
}

FieldRows RootField::by_powers(const OverRoot& polynomial) const {
    FieldRows rows(f_.degree());
    for (size_t power = 0; power < rows.size(); ++power) {
        for (const FieldPolynomial& each : polynomial) rows[power].push_back(each[power]);
    }
    return rows;
}

}  // namespace jordan
