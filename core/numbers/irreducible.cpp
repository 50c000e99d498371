#include "core/numbers/irreducible.hpp"

#include <flint/fmpz_mod.h>
#include <flint/fmpz_mod_poly.h>
#include <flint/fmpz_poly_factor.h>
#include <flint/fq.h>
#include <flint/fq_poly.h>
#include <flint/fq_poly_factor.h>
#include <flint/ulong_extras.h>
#include <array>
#include "core/base/stop.hpp"

namespace jordan {
namespace {

/// A polynomial in FLINT's own finite field, whose elements are polynomials over Z.
class FinitePolynomial {
public:
    FinitePolynomial(const Field& field, const FieldPolynomial& polynomial) {
        fmpz_mod_ctx_t prime;
        fmpz_mod_poly_t modulus;
        fmpz_mod_ctx_init(prime, field.characteristic());
        fmpz_mod_poly_init(modulus, prime);
        fmpz_mod_poly_set_fmpz_poly(modulus, field.modulus().primitive(), prime);
        fq_ctx_init_modulus(&context_, modulus, prime, "z");
        fmpz_mod_poly_clear(modulus, prime);
        fmpz_mod_ctx_clear(prime);
        fq_poly_init(&poly_, &context_);
        Polynomial coefficient;
        for (size_t k = polynomial.size(); k-- > 0;) {
            fmpq_poly_get_numerator(coefficient, polynomial[k]);
            fq_poly_set_coeff(&poly_, static_cast<slong>(k), coefficient, &context_);
        }
    }
    FinitePolynomial(const FinitePolynomial&) = delete;
    FinitePolynomial& operator=(const FinitePolynomial&) = delete;
    ~FinitePolynomial() {
        fq_poly_clear(&poly_, &context_);
        fq_ctx_clear(&context_);
    }

    bool is_irreducible() const { return fq_poly_is_irreducible(&poly_, &context_) != 0; }

    std::vector<FieldPower> factors() const {
        fq_poly_factor_t found;
        fq_poly_factor_init(found, &context_);
        Polynomial leading;
        fq_poly_factor(found, leading, &poly_, &context_);
        std::vector<FieldPower> all;
        for (slong i = 0; i < found->num; ++i) {
            fq_poly_struct* const factor = found->poly + i;
            fq_poly_make_monic(factor, factor, &context_);
            all.push_back({FieldPolynomial(factor->length), static_cast<size_t>(found->exp[i])});
            for (slong k = 0; k < factor->length; ++k)
                fmpq_poly_set_fmpz_poly(all.back().base[k], factor->coeffs + k);
        }
        fq_poly_factor_clear(found, &context_);
        return all;
    }

private:
    fq_ctx_struct context_{};
    fq_poly_struct poly_{};
};

bool is_irreducible_over_q(const Polynomial& polynomial) {
    fmpz_poly_factor_t found;
    fmpz_poly_factor_init(found);
    fmpz_poly_factor(found, polynomial);
    const bool is_single = found->num == 1 && found->exp[0] == 1;
    fmpz_poly_factor_clear(found);
    return is_single;
}

}  // namespace

std::vector<FieldPower> factors_over_finite(const Field& field, const FieldPolynomial& polynomial) {
    return polynomial.size() < 2 ? std::vector<FieldPower>() : FinitePolynomial(field, polynomial).factors();
}

bool is_irreducible(const Field& field, const FieldPolynomial& polynomial) {
    if (polynomial.size() <= 2) return polynomial.size() == 2;
    if (field.is_finite()) return FinitePolynomial(field, polynomial).is_irreducible();
    // Trager: if the norm of f(x + s z) is squarefree, it has as many factors as f. It is so for all but a
    // few s, unless f has a square.
    for (slong shift = 0;; ++shift) {
        throw_if_stopped();
        const Polynomial whole = norm(
            field, shifted(field, polynomial, field.product(Element(Rational{shift}), Element::z_to(1))));
        if (fmpz_poly_is_squarefree(whole) != 0) return is_irreducible_over_q(whole);
        if (shift == 1 && radical(field, polynomial) != polynomial) return false;
    }
}

std::optional<Element> conway_polynomial(const Integer& prime, size_t degree) {
    if (degree == 1 && prime.bits() < 62) {
        const ulong p = fmpz_get_ui(prime);
        return Element(std::array{Rational{static_cast<slong>(p == 2 ? 1 : p - n_primitive_root_prime(p))},
                                  Rational{1}});
    }
    fq_ctx_t context;
    if (prime.bits() > 30 || _fq_ctx_init_conway(context, prime, static_cast<slong>(degree), "z") == 0)
        return std::nullopt;
    Element modulus;
    for (size_t k = 0; k <= degree; ++k)
        modulus.set(k, {Integer::copy_of(fq_ctx_modulus(context)->coeffs + k)});
    fq_ctx_clear(context);
    return modulus;
}

}  // namespace jordan
