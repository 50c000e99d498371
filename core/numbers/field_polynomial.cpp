#include "core/numbers/field_polynomial.hpp"

#include <flint/fmpz_poly_mat.h>
#include <algorithm>
#include "core/base/stop.hpp"

namespace jordan {

void trim(FieldPolynomial& polynomial) {
    while (!polynomial.empty() && polynomial.back().is_zero()) polynomial.pop_back();
}

FieldPolynomial over(const Field& field, std::span<const Rational> coefficients) {
    FieldPolynomial polynomial;
    for (const Rational& each : coefficients) polynomial.emplace_back(field.reduced(each));
    trim(polynomial);
    return polynomial;
}

FieldPolynomial monic(const Field& field, FieldPolynomial polynomial) {
    if (polynomial.empty() || polynomial.back() == Element::one()) return polynomial;
    return product(field, polynomial, {field.inverse(polynomial.back())});
}

FieldPolynomial product(const Field& field, const FieldPolynomial& a, const FieldPolynomial& b) {
    if (a.empty() || b.empty()) return {};
    FieldPolynomial result(a.size() + b.size() - 1);
    for (size_t i = 0; i < a.size(); ++i) {
        if (a[i].is_zero()) continue;
        throw_if_stopped();
        for (size_t j = 0; j < b.size(); ++j) field.add_product(result[i + j], a[i], b[j]);
    }
    return result;
}

FieldPolynomial expand(const Field& field, std::span<const FieldPower> factors) {
    FieldPolynomial result{Element::one()};
    for (const auto& [base, exponent] : factors) {
        for (size_t k = 0; k < exponent; ++k) result = product(field, result, base);
    }
    return result;
}

FieldPolynomial divide(const Field& field, FieldPolynomial& dividend, const FieldPolynomial& divisor) {
    const size_t d = divisor.size() - 1;
    FieldPolynomial quotient(std::max(dividend.size(), d) - d);
    for (size_t k = quotient.size(); k-- > 0; dividend.pop_back()) {
        throw_if_stopped();
        const Element negative = field.difference({}, quotient[k] = dividend.back());
        for (size_t j = 0; j < d; ++j) field.add_product(dividend[k + j], negative, divisor[j]);
    }
    trim(dividend);
    return quotient;
}

FieldPolynomial shifted(const Field& field, FieldPolynomial polynomial, const Element& by) {
    for (size_t done = 0; done + 1 < polynomial.size() && !by.is_zero(); ++done) {
        throw_if_stopped();
        for (size_t k = polynomial.size() - 1; k > done; --k)
            field.add_product(polynomial[k - 1], by, polynomial[k]);
    }
    return polynomial;
}

FieldPolynomial derivative(const Field& field, const FieldPolynomial& polynomial) {
    FieldPolynomial result;
    for (size_t k = 1; k < polynomial.size(); ++k)
        result.push_back(field.product(polynomial[k], Element(Rational{static_cast<slong>(k)})));
    trim(result);
    return result;
}

FieldPolynomial radical(const Field& field, FieldPolynomial polynomial) {
    FieldPolynomial gcd = polynomial;
    FieldPolynomial next = derivative(field, polynomial);
    for (; !next.empty(); gcd.swap(next)) divide(field, gcd, next = monic(field, std::move(next)));
    return divide(field, polynomial, gcd);
}

// It is the determinant of the product with the polynomial, on the basis 1, z, z^2, ...
Polynomial norm(const Field& field, const FieldPolynomial& polynomial) {
    const auto e = static_cast<slong>(field.degree());
    fmpz_poly_mat_struct matrix;
    fmpz_poly_mat_init(&matrix, e, e);
    FieldPolynomial multiple = polynomial;
    for (slong row = 0; row < e; ++row) {
        Integer common = 1;
        for (const fmpq_poly_struct* each : multiple) fmpz_lcm(common, common, each->den);
        for (size_t k = multiple.size(); k-- > 0;) {
            Element cleared;
            fmpq_poly_scalar_mul_fmpz(cleared, multiple[k], common);
            for (size_t column = 0; column < cleared.length(); ++column) {
                fmpz_poly_set_coeff_fmpz(fmpz_poly_mat_entry(&matrix, row, static_cast<slong>(column)),
                                         static_cast<slong>(k), cleared.coefficient(column).numerator);
            }
            multiple[k] = field.product(multiple[k], Element::z_to(1));
        }
    }
    Polynomial determinant;
    fmpz_poly_mat_det(determinant, &matrix);
    fmpz_poly_mat_clear(&matrix);
    fmpz_poly_primitive_part(determinant, determinant);
    return determinant;
}

bool precedes_over_field(const FieldPolynomial& a, const FieldPolynomial& b) {
    if (a.size() != b.size()) return a.size() < b.size();
    return std::ranges::lexicographical_compare(
        a, b, [](const Element& x, const Element& y) { return fmpq_poly_cmp(x, y) < 0; });
}

}  // namespace jordan
