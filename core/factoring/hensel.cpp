#include "core/factoring/hensel.hpp"

#include <algorithm>
#include <cmath>

#include "core/base/stop.hpp"
#include "core/factoring/monic_divisor.hpp"

#include <flint/fmpz_poly_factor.h>
#include <flint/nmod_poly_factor.h>
#include <flint/ulong_extras.h>

namespace jordan {
namespace {

Polynomial lifted_from(const ModPolynomial& image) {
    Polynomial lifted;
    fmpz_poly_set_nmod_poly(lifted, image);
    return lifted;
}

/// From this one down to 1, each at most twice the next.
std::vector<ulong> halvings(ulong exponent) {
    std::vector<ulong> exponents{exponent};
    while (exponents.back() > 1) exponents.push_back((exponents.back() + 1) / 2);
    return exponents;
}

/// A factor g of F, and the inverse of F div g modulo g, to half the precision.
struct Approximation {
    Polynomial factor;
    Polynomial inverse;
};

/// Newton's iteration: g gains (F mod g) / (F div g) modulo g.
Approximation lifted_in_int64(const Polynomial& whole, const ModPolynomial& local, ulong exponent) {
    const std::vector<ulong> exponents = halvings(exponent);
    Polynomial factor = lifted_from(local);
    Polynomial inverse;
    for (size_t step = exponents.size(); step-- > 0;) {
        throw_if_stopped();
        const ulong modulus = n_pow(local.prime(), exponents[step]);
        ModPolynomial g(factor, modulus);
        ModPolynomial w(inverse, modulus);
        ModPolynomial cofactor(modulus);
        ModPolynomial rest(modulus);
        nmod_poly_divrem(cofactor, rest, ModPolynomial(whole, modulus), g);
        nmod_poly_rem(cofactor, cofactor, g);
        if (exponents[step] == 1) {
            nmod_poly_invmod(w, cofactor, g);
        } else {
            nmod_poly_mulmod(cofactor, cofactor, w, g);
            nmod_poly_sub(cofactor, ModPolynomial({2}, modulus), cofactor);
            nmod_poly_mulmod(w, w, cofactor, g);
            nmod_poly_mulmod(rest, rest, w, g);
            nmod_poly_add(g, g, rest);
        }
        factor = lifted_from(g);
        inverse = lifted_from(w);
    }
    return {std::move(factor), std::move(inverse)};
}

/// The longest is what the others leave.
std::vector<Polynomial> lifted_in_int64(const Polynomial& whole, const LocalFactors& local, ulong exponent,
                                        Tasks& tasks) {
    const ulong modulus = n_pow(local.front().prime(), exponent);
    const size_t longest = std::ranges::max_element(local, {}, &ModPolynomial::degree) - local.begin();
    std::vector<Polynomial> factors(local.size());
    ModPolynomial left = ModPolynomial(whole, modulus).monic();
    const Polynomial monic = lifted_from(left);
    tasks.for_each(local.size(), [&](size_t i) {
        if (i != longest) factors[i] = lifted_in_int64(monic, local[i], exponent).factor;
    });
    ModPolynomial others({1}, modulus);
    for (size_t i = 0; i < local.size(); ++i) {
        if (i != longest) others *= ModPolynomial(factors[i], modulus);
    }
    nmod_poly_div(left, left, others);
    factors[longest] = lifted_from(left);
    return factors;
}

/// The same iteration, which goes on in long integers. A step's gain is a multiple of the modulus before it,
/// so all its products have factors of half the precision.
Polynomial lifted_alone(const Polynomial& whole, const ModPolynomial& local, ulong exponent, Tasks& tasks) {
    const std::vector<ulong> exponents = halvings(exponent);
    size_t step = 0;
    while (static_cast<double>(exponents[step]) * std::log2(local.prime()) > FLINT_BITS - 2 &&
           exponents[step] > 1)
        ++step;
    Approximation start = lifted_in_int64(whole, local, exponents[step]);
    Polynomial& factor = start.factor;
    Polynomial& inverse = start.inverse;
    const Integer prime = static_cast<slong>(local.prime());
    Integer modulus;
    for (fmpz_pow_ui(modulus, prime, exponents[step]); step-- > 0;) {
        throw_if_stopped();
        const Integer before = modulus;
        const MonicDivisor coarse(factor, before, tasks);
        fmpz_pow_ui(modulus, prime, exponents[step]);
        const Polynomial cofactor = coarse.divide(whole).quotient;
        Polynomial error;
        tasks.for_each(2, [&](size_t task) {
            if (task == 0) {
                Polynomial correction{2};
                fmpz_poly_sub(correction, correction, coarse.product(coarse.divide(cofactor).rest, inverse));
                inverse = coarse.product(inverse, correction);
            } else {
                fmpz_poly_sub(error, whole, shared_product(cofactor, factor, tasks));
                reduce_coefficients(error, before * before, tasks);
                fmpz_poly_scalar_divexact_fmpz(error, error, before);
                error = coarse.divide(error).rest;
            }
        });
        fmpz_poly_scalar_addmul_fmpz(factor, coarse.product(error, inverse), before);
        fmpz_poly_scalar_smod_fmpz(factor, factor, modulus);
    }
    return std::move(factor);
}

std::vector<Polynomial> lifted_by_tree(const Polynomial& whole, const LocalFactors& local, slong exponent) {
    nmod_poly_factor_struct from;
    fmpz_poly_factor_struct to;
    nmod_poly_factor_init(&from);
    fmpz_poly_factor_init(&to);
    for (const ModPolynomial& each : local) nmod_poly_factor_insert(&from, each, 1);
    fmpz_poly_hensel_lift_once(&to, whole, &from, exponent);
    std::vector<Polynomial> factors(local.size());
    for (slong i = 0; i < to.num; ++i) {
        Polynomial factor;
        fmpz_poly_swap(factor, to.p + i);
        const size_t place =
            std::ranges::find(local, ModPolynomial(factor, local.front().prime())) - local.begin();
        factors.at(place) = std::move(factor);
    }
    fmpz_poly_factor_clear(&to);
    nmod_poly_factor_clear(&from);
    return factors;
}

/// Sets the modulus to the least power of the prime, from the square on, that has more bits. Gives its
/// exponent.
slong raise_beyond(Integer& modulus, ulong prime, size_t bits) {
    slong exponent = std::max<slong>(2, static_cast<slong>(static_cast<double>(bits) / std::log2(prime)));
    fmpz_pow_ui(modulus, Integer(static_cast<slong>(prime)), exponent);
    for (; modulus.bits() <= bits; ++exponent) fmpz_mul_ui(modulus, modulus, prime);
    return exponent;
}

}  // namespace

Lifted::Lifted(const Polynomial& polynomial, const LocalFactors& local, size_t bits, Tasks& tasks) {
    const slong exponent = raise_beyond(modulus, local.front().prime(), bits);
    factors = modulus.bits() < FLINT_BITS ? lifted_in_int64(polynomial, local, exponent, tasks)
                                          : lifted_by_tree(polynomial, local, exponent);
}

Lifted::Lifted(const Polynomial& polynomial, const ModPolynomial& part, size_t bits, Tasks& tasks) {
    factors.push_back(lifted_alone(polynomial, part, raise_beyond(modulus, part.prime(), bits), tasks));
}

std::optional<Lifted::Parts> Lifted::true_factor(const Polynomial& whole, std::span<const size_t> chosen,
                                                 const Integer& multiplier) const {
    Polynomial product;
    fmpz_poly_set_fmpz(product, multiplier);
    for (const size_t i : chosen) fmpz_poly_scalar_smod_fmpz(product, product *= factors[i], modulus);
    fmpz_poly_primitive_part(product, product);
    Polynomial quotient;
    if ((!fmpz_is_zero(product.coefficient(0)) &&
         !fmpz_divisible(whole.coefficient(0), product.coefficient(0))) ||
        fmpz_poly_divides(quotient, whole, product) == 0)
        return std::nullopt;
    return Parts{std::move(product), std::move(quotient)};
}

}  // namespace jordan
