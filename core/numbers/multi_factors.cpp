// Greatest common divisors and factors over a number field, from FLINT's over Q.
#include "core/base/error.hpp"
#include "core/base/stop.hpp"
#include "core/numbers/split_primes.hpp"

namespace jordan {
namespace {

using MultiPolynomials = std::vector<MultiPolynomial>;

/// It is z if there is no other.
size_t first_variable_of(const MultiPolynomial& polynomial) {
    size_t variable = 0;
    while (variable < polynomial.ring()->z() && polynomial.degree(variable) == 0) ++variable;
    return variable;
}

MultiPolynomial content_in(const MultiPolynomial& polynomial, size_t variable) {
    MultiPolynomials all = polynomial.coefficients(variable);
    std::ranges::sort(all, {}, &MultiPolynomial::length);
    MultiPolynomial common(polynomial.ring());
    for (MultiPolynomial& each : all) common = gcd(std::move(common), std::move(each));
    return common;
}

MultiPolynomials factors_over_q(const MultiPolynomial& polynomial, const Factorer& in_one_variable) {
    const RingPointer& ring = polynomial.ring();
    const size_t variable = first_variable_of(polynomial);
    MultiPolynomials factors;
    if (variable == ring->z()) return factors;
    Coordinates coefficients(polynomial.degree(variable) + 1);
    bool has_others = false;
    polynomial.for_terms([&](const MultiPolynomial::Powers& powers, const Rational& each) {
        has_others = has_others || std::any_of(powers.begin() + static_cast<ptrdiff_t>(variable) + 1,
                                               powers.end(), std::identity());
        coefficients[powers[variable]] = each;
    });
    if (in_one_variable && !has_others) {
        for (const Polynomial& each : in_one_variable(Polynomial::primitive(coefficients))) {
            Coordinates own;
            while (own.size() < each.length())
                own.push_back({Integer::copy_of(each.coefficient(own.size()))});
            factors.push_back(MultiPolynomial::of(ring, variable, own));
        }
        return factors;
    }
    fmpq_mpoly_factor_t found;
    fmpq_mpoly_factor_init(found, *ring);
    const bool has_worked = fmpq_mpoly_factor(found, polynomial, *ring) != 0;
    for (slong i = 0; i < found->num; ++i)
        fmpq_mpoly_swap(factors.emplace_back(ring), found->poly + i, *ring);
    fmpq_mpoly_factor_clear(found, *ring);
    ensure(has_worked, "FLINT factors a polynomial");
    return factors;
}

/// For a divisor of a polynomial that is irreducible over Q. Trager: where the norm of f(v + s z) is
/// squarefree, its factors are the norms of those of f.
MultiPolynomials split_by_norm(const MultiPolynomial& f, const Factorer& in_one_variable) {
    const RingPointer& ring = f.ring();
    const size_t variable = first_variable_of(f);
    if (f.degree(variable) == 1) return {f};
    for (slong shift = 1;; ++shift) {
        const MultiPolynomial v = MultiPolynomial::variable(ring, variable);
        const MultiPolynomial step = MultiPolynomial::variable(ring, ring->z()) * Rational{shift};
        const MultiPolynomial moved = f.substituted(variable, v + step);
        MultiPolynomials parts = factors_over_q(moved.norm(), in_one_variable);
        size_t degree = 0;
        for (const MultiPolynomial& part : parts) degree += part.degree(variable);
        if (degree < f.degree(variable) * ring->constants()->degree()) continue;
        if (parts.size() == 1) return {f};
        for (MultiPolynomial& part : parts) part = gcd(moved, part).substituted(variable, v - step);
        return parts;
    }
}

MultiPolynomials factors_over_number_field(const MultiPolynomial& polynomial,
                                           const Factorer& in_one_variable) {
    const ParameterRing& ring = *polynomial.ring();
    const size_t e = ring.constants()->degree();
    MultiPolynomial rational_part(polynomial.ring());
    for (const MultiPolynomial& each : polynomial.coefficients(ring.z()))
        rational_part = gcd_over_q(rational_part, each);
    MultiPolynomials parts = factors_over_q(rational_part, in_one_variable);
    MultiPolynomial rest = polynomial / rational_part;
    MultiPolynomials factors;
    MultiPolynomials norms = factors_over_q(rest.norm(), in_one_variable);
    std::ranges::sort(norms, {}, &MultiPolynomial::total_degree);
    for (const MultiPolynomial& norm : norms) {
        // The last and largest may be what is left, which spares its gcd.
        const bool is_rest = rest.total_degree() * e == norm.total_degree();
        MultiPolynomial own = is_rest ? rest : gcd(rest, norm);
        while (!is_rest && own.divides(rest)) rest = rest / own;
        (own.total_degree() * e == norm.total_degree() ? factors : parts).push_back(std::move(own));
    }
    for (const MultiPolynomial& part : parts)
        std::ranges::move(split_by_norm(part, in_one_variable), std::back_inserter(factors));
    return factors;
}

}  // namespace

MultiPolynomial gcd_over_q(const MultiPolynomial& a, const MultiPolynomial& b) {
    throw_if_stopped();
    MultiPolynomial common(a.ring());
    ensure(fmpq_mpoly_gcd(common, a, b, *a.ring()) != 0, "FLINT finds a gcd");
    return common;
}

MultiPolynomial gcd(MultiPolynomial a, MultiPolynomial b) {
    if (a.is_over_q() && b.is_over_q()) return gcd_over_q(a, b);
    if (a.is_zero() || b.is_zero()) return (a + b).monic();
    a = a.monic();
    b = b.monic();
    if (a.is_over_q() && b.is_over_q()) return gcd_over_q(a, b);
    if (a.is_constant() || b.is_constant()) return MultiPolynomial(a.ring(), {1});
    if (a.ring()->constants()->degree() <= largest_split_field) return gcd_by_images(a, b);
    // By primitive remainders in the first variable.
    const size_t v = std::min(first_variable_of(a), first_variable_of(b));
    const MultiPolynomial of_a = content_in(a, v);
    const MultiPolynomial of_b = content_in(b, v);
    a = (a / of_a).monic();
    for (b = (b / of_b).monic(); !b.is_zero(); std::swap(a, b)) {
        const size_t d = b.degree(v);
        const MultiPolynomial top = b.coefficient(v, d);
        while (!a.is_zero() && a.degree(v) >= d) {
            Coordinates monomial(a.degree(v) - d);
            monomial.push_back({1});
            a = a * top - b * (a.coefficient(v, a.degree(v)) * MultiPolynomial::of(a.ring(), v, monomial));
        }
        if (!a.is_zero()) a = (a / content_in(a, v)).monic();
    }
    return (a * gcd(of_a, of_b)).monic();
}

std::vector<MultiPolynomial> distinct_factors(const MultiPolynomial& polynomial,
                                              const Factorer& in_one_variable) {
    MultiPolynomials factors =
        (polynomial.ring()->constants()->is_q() ? factors_over_q : factors_over_number_field)(
            polynomial, in_one_variable);
    for (MultiPolynomial& each : factors) each = each.primitive();
    std::sort(factors.begin(), factors.end());
    factors.erase(std::unique(factors.begin(), factors.end()), factors.end());
    return factors;
}

}  // namespace jordan
