#include "core/numbers/irreducible.hpp"

#include <flint/fmpz_poly_factor.h>

#include "core/base/stop.hpp"
#include "core/numbers/finite_number.hpp"

namespace jordan {
namespace {

bool is_irreducible_over_q(const Polynomial& polynomial) {
    fmpz_poly_factor_t found;
    fmpz_poly_factor_init(found);
    fmpz_poly_factor(found, polynomial);
    const bool is_single = found->num == 1 && found->exp[0] == 1;
    fmpz_poly_factor_clear(found);
    return is_single;
}

}  // namespace

bool is_irreducible(const Field& field, const FieldPolynomial& polynomial) {
    if (polynomial.degree() <= 1) return polynomial.degree() == 1;
    if (field.is_finite()) return is_irreducible_over_finite(polynomial);
    // Trager: if the norm of f(x + s z) is squarefree, it has as many factors as f. It is so for all but a
    // few s, unless f has a square.
    for (slong shift = 0;; ++shift) {
        throw_if_stopped();
        const Polynomial whole = norm(field, polynomial.shifted(field.z() * Rational{shift}));
        if (field.is_q() || fmpz_poly_is_squarefree(whole) != 0) return is_irreducible_over_q(whole);
        if (shift == 1 && polynomial.radical() != polynomial) return false;
    }
}

}  // namespace jordan
