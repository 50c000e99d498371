#include "core/numbers/split_primes.hpp"

#include <flint/nmod_mpoly.h>
#include <flint/nmod_poly_factor.h>

#include <map>

#include "core/base/error.hpp"
#include "core/base/stop.hpp"

namespace jordan {
namespace {

/// By their powers, from the highest.
template <class Coefficient>
using TermMap = std::map<MultiPolynomial::Powers, Coefficient, std::greater<>>;

/// With z at this root. It is monic.
TermMap<ulong> gcd_at(const std::array<const MultiPolynomial*, 2>& pair, ulong root, const nmod_t& modulus) {
    MultiPolynomial::Powers own(pair[0]->ring()->variables());
    nmod_mpoly_ctx_t context;
    nmod_mpoly_ctx_init(context, std::ssize(own), ORD_LEX, modulus.n);
    std::array<nmod_mpoly_struct, 3> all{};
    for (nmod_mpoly_struct& each : all) nmod_mpoly_init(&each, context);
    for (size_t i = 0; i < pair.size(); ++i) {
        pair.at(i)->for_terms([&](const MultiPolynomial::Powers& powers, const Rational& each) {
            own = powers;
            const ulong power = nmod_pow_ui(root, std::exchange(own.back(), 0), modulus);
            const ulong residue = fmpz_get_ui(modulo(each, static_cast<slong>(modulus.n)));
            nmod_mpoly_push_term_ui_ui(&all.at(i), nmod_mul(residue, power, modulus), own.data(), context);
        });
        nmod_mpoly_combine_like_terms(&all.at(i), context);
    }
    auto& [a, b, common] = all;
    const bool has_worked = nmod_mpoly_gcd(&common, &a, &b, context) != 0;
    TermMap<ulong> terms;
    for (slong k = 0; k < common.length; ++k) {
        nmod_mpoly_get_term_exp_ui(own.data(), &common, k, context);
        terms[own] = common.coeffs[k];
    }
    for (nmod_mpoly_struct& each : all) nmod_mpoly_clear(&each, context);
    nmod_mpoly_ctx_clear(context);
    ensure(has_worked, "FLINT finds a gcd");
    return terms;
}

/// From its values at all roots, by their powers of z.
TermMap<ulong> gcd_modulo(const MultiPolynomial& a, const MultiPolynomial& b, const std::vector<ulong>& roots,
                          const nmod_t& modulus) {
    TermMap<std::vector<ulong>> values;
    for (size_t i = 0; i < roots.size(); ++i) {
        for (const auto& [powers, value] : gcd_at({&a, &b}, roots[i], modulus))
            values.try_emplace(powers, roots.size()).first->second[i] = value;
    }
    TermMap<ulong> terms;
    ModPolynomial in_z(modulus.n);
    for (const auto& [powers, own] : values) {
        nmod_poly_interpolate_nmod_vec(in_z, roots.data(), own.data(), std::ssize(roots));
        for (MultiPolynomial::Powers each = powers; each.back() <= in_z.degree(); ++each.back())
            terms[each] = in_z.coefficient(each.back());
    }
    return terms;
}

std::optional<MultiPolynomial> with_fractions(const RingPointer& ring, const TermMap<Integer>& residues,
                                              const Integer& modulus) {
    bool has_all = true;
    MultiPolynomial own = MultiPolynomial::of(ring, [&](const auto& add) {
        Rational each;
        for (const auto& [powers, residue] : residues) {
            has_all =
                has_all && _fmpq_reconstruct_fmpz(each.numerator, each.denominator, residue, modulus) != 0;
            if (has_all) add(powers, each);
        }
    });
    return has_all ? std::optional(std::move(own)) : std::nullopt;
}

}  // namespace

std::vector<ulong> distinct_roots(const ModPolynomial& polynomial) {
    if (polynomial.degree() == 0) return {};
    nmod_poly_factor_t found;
    nmod_poly_factor_init(found);
    nmod_poly_roots(found, polynomial, 0);
    std::vector<ulong> roots;
    for (slong i = 0; i < found->num; ++i)
        roots.push_back(n_negmod(nmod_poly_get_coeff_ui(found->p + i, 0), polynomial.prime()));
    nmod_poly_factor_clear(found);
    std::ranges::sort(roots);
    return roots;
}

std::vector<ulong> roots_of_modulus(const Field& constants, ulong prime) {
    const ModPolynomial modulus(Polynomial::primitive(constants.modulus()), prime);
    return modulus.degree() < constants.degree() ? std::vector<ulong>() : distinct_roots(modulus);
}

// The gcd divides each image. So a common divisor with the first term of an image is the gcd, and an image
// with a higher first term than another is unlucky.
MultiPolynomial gcd_by_images(const MultiPolynomial& a, const MultiPolynomial& b) {
    const Field& constants = *a.ring()->constants();
    const Integer denominators = (a.content() * b.content()).denominator;
    TermMap<Integer> residues;
    Integer product = 1;
    for (ulong prime = ulong{1} << 61, count = 0;;) {
        throw_if_stopped();
        const std::vector<ulong> roots = roots_of_modulus(constants, prime = n_nextprime(prime, 1));
        if (roots.size() < constants.degree() || fmpz_fdiv_ui(denominators, prime) == 0) continue;
        nmod_t modulus;
        nmod_init(&modulus, prime);
        TermMap<ulong> image = gcd_modulo(a, b, roots, modulus);
        if (count > 0 && image.begin()->first > residues.begin()->first) continue;
        if (count > 0 && image.begin()->first < residues.begin()->first) {
            residues.clear();
            product = 1;
        }
        for (const auto& [powers, value] : image) residues.try_emplace(powers);
        for (auto& [powers, residue] : residues)
            fmpz_CRT_ui(residue, residue, product, image[powers], prime, 0);
        fmpz_mul_ui(product, product, prime);
        if (++count > 4 && count % (count / 4) != 0) continue;
        if (std::optional<MultiPolynomial> common = with_fractions(a.ring(), residues, product);
            common && !common->is_zero() && common->terms().front().first == residues.begin()->first &&
            common->divides(a) && common->divides(b))
            return common->monic();
    }
}

}  // namespace jordan
