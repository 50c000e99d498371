#include "core/derived/eigenvalues.hpp"

#include <flint/fmpz_vec.h>
#include "core/base/stop.hpp"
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
    ensure(minimal.degree() >= factor.degree(), "a factor has distinct roots");
    if (field.is_q()) return isolated_roots(minimal, bits, tasks);
    for (bits += static_cast<slong>(factor.length());; bits *= 2) {
        std::vector<Ball> roots = isolated_roots(minimal, bits, tasks);
        const Ball z = z_of(field, bits);
        std::vector<Ball> coefficients;
        for (const Element& each : factor.coefficients()) coefficients.push_back(value_at(each, z));
        std::erase_if(roots, [&](const Ball& root) { return !value_at(coefficients, root).may_be_zero(); });
        ensure(roots.size() >= factor.degree(), "the roots of a factor are roots of its norm");
        if (roots.size() == factor.degree()) return roots;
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
Radical radical_of(const Element& element) {
    const Rational content = element.content();
    Integer root = 1;
    if (!content.is_zero()) without_squares(content.numerator * content.denominator, root);
    Rational scale = Rational::reduced(std::move(root), content.denominator);
    return {scale, element * (Rational{1} / (scale * scale))};
}

}  // namespace jordan
