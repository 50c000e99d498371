#include "core/derived/eigenvalues.hpp"

#include <flint/fmpz_vec.h>
#include "core/base/stop.hpp"
#include "core/derived/aberth.hpp"
#include "core/routes/fields/tower.hpp"

namespace jordan {

// They are among the roots of the norm, which is a power of their minimal polynomial over Q.
std::vector<Ball> eigenvalues_of(const Field& field, const FieldPolynomial& factor, slong bits,
                                 Tasks& tasks) {
    Polynomial minimal = norm(field, factor);

    Polynomial repeated;
    fmpz_poly_derivative(repeated, minimal);
    fmpz_poly_gcd(repeated, repeated, minimal);
    fmpz_poly_div(minimal, minimal, repeated);
    ensure(minimal.degree() + 1 >= factor.size(), "a factor has distinct roots");
    if (field.is_q()) return isolated_roots(minimal, bits, tasks);
    for (bits += static_cast<slong>(factor.size());; bits *= 2) {
        std::vector<Ball> roots = isolated_roots(minimal, bits, tasks);
        const Ball z = z_of(field, bits);
        std::vector<Ball> coefficients;
        for (const Element& each : factor) coefficients.push_back(value_at(each, z));
        std::erase_if(roots, [&](const Ball& root) { return !value_at(coefficients, root).may_be_zero(); });
        ensure(roots.size() + 1 >= factor.size(), "the roots of a factor are roots of its norm");
        if (roots.size() + 1 == factor.size()) return roots;
    }
}

bool is_real(const Field& field) {
    return !field.is_finite() && (field.is_q() || z_of(field, 64).is_real());
}

Ball value_of(const Field& field, const Element& element, slong bits) {
    for (slong precision = bits + 16;; precision *= 2) {
        throw_if_stopped();
        if (Ball value = value_at(element, z_of(field, precision)); value.accuracy() >= bits) return value;
    }
}

// The root of c / d is that of c d, over d.
Radical radical_of(Element element) {
    fmpq_poly_struct* const poly = element;
    Integer denominator = Integer::copy_of(poly->den);
    fmpq_poly_scalar_mul_fmpz(poly, poly, denominator);
    fmpq_poly_scalar_mul_fmpz(poly, poly, denominator);
    Integer content;
    _fmpz_vec_content(content, poly->coeffs, poly->length);
    Integer root = 1;
    if (!content.is_zero()) without_squares(content, root);
    fmpq_poly_scalar_div_fmpz(poly, poly, root);
    fmpq_poly_scalar_div_fmpz(poly, poly, root);
    return {Rational::reduced(std::move(root), std::move(denominator)), std::move(element)};
}

}  // namespace jordan
