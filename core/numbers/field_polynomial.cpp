#include "core/numbers/field_polynomial.hpp"

#include <flint/fmpz_poly_mat.h>

#include <algorithm>

#include "core/base/pieces.hpp"
#include "core/base/stop.hpp"
#include "core/numbers/finite_number.hpp"
#include "core/numbers/rational_function.hpp"

namespace jordan {

FieldPolynomial::FieldPolynomial(const Field& field, std::span<const Rational> coefficients) {
    for (const Rational& each : coefficients) coefficients_.push_back(field.element(each));
    trim();
}

FieldPolynomial FieldPolynomial::of(const Polynomial& polynomial) {
    FieldVector coefficients;
    coefficients.reserve(polynomial.length());
    for (size_t k = 0; k < polynomial.length(); ++k)
        coefficients.emplace_back(polynomial.monic_coefficient(k));
    return FieldPolynomial(std::move(coefficients));
}

FieldPolynomial FieldPolynomial::of(const Polynomial& polynomial, Tasks& tasks) {
    if (!COEFF_IS_MPZ(*polynomial.leading())) return of(polynomial);
    std::vector<Rational> monic = in_ranges<Rational>(
        polynomial.length(),
        15 * static_cast<double>(polynomial.length()) * cost_of_a_product(fmpz_bits(polynomial.leading())),
        [&] { return digest_of(polynomial).with("monic"); }, tasks,
        [&](size_t power, std::span<Rational> coefficients) {
            for (Rational& each : coefficients) each = polynomial.monic_coefficient(power++);
        });
    FieldVector coefficients;
    for (Rational& each : monic) coefficients.emplace_back(std::move(each));
    return FieldPolynomial(std::move(coefficients));
}

void FieldPolynomial::trim() {
    while (!is_zero() && coefficients_.back().is_zero()) coefficients_.pop_back();
}

const Element& FieldPolynomial::operator[](size_t power) const {
    static const Element zero;
    return power < length() ? coefficients_[power] : zero;
}

FieldPolynomial FieldPolynomial::derivative() const {
    FieldVector result;
    for (size_t k = 1; k < length(); ++k)
        result.push_back(coefficients_[k] * Rational{static_cast<slong>(k)});
    return FieldPolynomial(std::move(result));
}

FieldPolynomial FieldPolynomial::shifted(const Element& by) const {
    FieldVector result = coefficients_;
    for (size_t done = 0; done < degree() && !by.is_zero(); ++done) {
        throw_if_stopped();
        for (size_t k = degree(); k > done; --k) result[k - 1].add_product(by, result[k]);
    }
    return FieldPolynomial(std::move(result));
}

FieldPolynomial FieldPolynomial::radical() const {
    return FieldPolynomial(*this).divide(gcd(*this, derivative()));
}

FieldPolynomial gcd(FieldPolynomial a, FieldPolynomial b) {
    for (; !b.is_zero(); std::swap(a, b)) a.divide(b = b.monic());
    return a.monic();
}

Coordinates FieldPolynomial::in_prime_field() const {
    Coordinates all;
    for (const Element& each : coefficients_)
        all.push_back(each.is_rational() ? each.rational() : each.coordinates().front());
    return all;
}

FieldPolynomial& FieldPolynomial::operator+=(const FieldPolynomial& other) {
    coefficients_.resize(std::max(length(), other.length()));
    for (size_t k = 0; k < other.length(); ++k) coefficients_[k] += other.coefficients_[k];
    trim();
    return *this;
}

FieldPolynomial FieldPolynomial::divide(const FieldPolynomial& divisor) {
    const size_t d = divisor.degree();
    FieldVector quotient(std::max(length(), d) - d);
    for (size_t k = quotient.size(); k-- > 0; coefficients_.pop_back()) {
        throw_if_stopped();
        const Element negative = -(quotient[k] = std::move(coefficients_.back()));
        for (size_t j = 0; j < d; ++j) coefficients_[k + j].add_product(negative, divisor.coefficients_[j]);
    }
    trim();
    return FieldPolynomial(std::move(quotient));
}

FieldPolynomial operator*(const FieldPolynomial& a, const FieldPolynomial& b) {
    if (b.degree() == 0 || a.is_zero()) return a * b[0];
    FieldVector result(a.length() + b.length() - 1);
    for (size_t i = 0; i < a.length(); ++i) {
        if (a.coefficients_[i].is_zero()) continue;
        throw_if_stopped();
        for (size_t j = 0; j < b.length(); ++j)
            result[i + j].add_product(a.coefficients_[i], b.coefficients_[j]);
    }
    return FieldPolynomial(std::move(result));
}

FieldPolynomial operator*(FieldPolynomial a, const Element& scale) {
    for (Element& each : a.coefficients_) each *= scale;
    a.trim();
    return a;
}

FieldPolynomial expand(const Field& field, std::span<const FieldPower> factors) {
    if (field.is_q()) {
        // FLINT's products are fast at any degree.
        Factorization over_z;
        for (const auto& [base, exponent] : factors) over_z.push_back({base.primitive(), exponent});
        return FieldPolynomial::of(expand(over_z));
    }
    FieldPolynomial result{field.one()};
    for (const auto& [base, exponent] : factors) {
        for (size_t k = 0; k < exponent; ++k) result = result * base;
    }
    return result;
}

// It is the determinant of the product with the polynomial, on the basis 1, z, z^2, ...
Polynomial norm(const Field& field, const FieldPolynomial& polynomial) {
    if (field.is_q()) return polynomial.primitive();
    const auto e = static_cast<slong>(field.degree());
    fmpz_poly_mat_struct matrix;
    fmpz_poly_mat_init(&matrix, e, e);
    FieldPolynomial multiple = polynomial;
    for (slong row = 0; row < e; ++row, multiple = std::move(multiple) * field.z()) {
        FieldVector cleared = multiple.coefficients();
        make_primitive({&cleared, 1});
        for (size_t k = cleared.size(); k-- > 0;) {
            for (slong column = 0; const Rational& each : cleared[k].coordinates())
                fmpz_poly_set_coeff_fmpz(fmpz_poly_mat_entry(&matrix, row, column++), static_cast<slong>(k),
                                         each.numerator);
        }
    }
    Polynomial determinant;
    fmpz_poly_mat_det(determinant, &matrix);
    fmpz_poly_mat_clear(&matrix);
    fmpz_poly_primitive_part(determinant, determinant);
    return determinant;
}

bool precedes_over(const Field& field, const FieldPolynomial& a, const FieldPolynomial& b) {
    if (a.length() != b.length()) return a.length() < b.length();
    const auto [x, y] = std::ranges::mismatch(a.coefficients(), b.coefficients());
    return x != a.coefficients().end() && field.precedes(*x, *y);
}

bool is_irreducible(const Field& field, const FieldPolynomial& polynomial) {
    if (polynomial.degree() <= 1) return polynomial.degree() == 1;
    if (field.is_finite()) return is_irreducible_over_finite(polynomial);
    if (field.has_parameters())
        return std::ranges::any_of(
            distinct_factors(cleared(field.ring(), polynomial, 0)),
            [&](const MultiPolynomial& each) { return each.degree(0) == polynomial.degree(); });
    // Trager: if the norm of f(x + s z) is squarefree, it has as many factors as f. It is so for all but a
    // few s, unless f has a square.
    for (slong shift = 0;; ++shift) {
        throw_if_stopped();
        const Polynomial whole = norm(field, polynomial.shifted(field.z() * Rational{shift}));
        if (field.is_q() || fmpz_poly_is_squarefree(whole) != 0)
            return factored_by(fmpz_poly_factor, whole).front().base == whole;
        if (shift == 1 && polynomial.radical() != polynomial) return false;
    }
}

}  // namespace jordan
