#include "core/factoring/powers_of_x.hpp"

#include "core/base/stop.hpp"
#include "core/factoring/factor.hpp"

#include <flint/nmod_poly_factor.h>
#include <flint/ulong_extras.h>

namespace jordan {
namespace {

std::vector<ulong> simple_roots(const ModPolynomial& image) {
    nmod_poly_factor_struct found;
    nmod_poly_factor_init(&found);
    nmod_poly_roots(&found, image, 1);
    std::vector<ulong> roots;
    for (slong i = 0; i < found.num; ++i) {
        if (found.exp[i] == 1)
            roots.push_back(n_negmod(nmod_poly_get_coeff_ui(found.p + i, 0), image.prime()));
    }
    nmod_poly_factor_clear(&found);
    return roots;
}

/// A simple root modulo p lifts to a p-adic one. If that is no q-th power, neither is the root in its field.
/// Modulo a prime that is 1 modulo 4, -4 times a fourth power is a square.
bool is_seen_to_be_no_power(const Polynomial& f, ulong q, size_t exponent) {
    const ulong step = q == 2 && exponent % 4 != 0 ? 2 : 2 * q;
    // A prime has one root on average, and at least half of those would show it.
    constexpr size_t most_primes = 24;
    size_t tried = 0;
    for (ulong p = 1 + step; tried < most_primes; p += step) {
        if (n_is_prime(p) == 0) continue;
        throw_if_stopped();
        ++tried;
        const ModPolynomial image(f, p);
        if (image.degree() == 0) continue;
        for (const ulong root : simple_roots(image)) {
            if (n_powmod2(root, static_cast<slong>((p - 1) / q), p) > 1) return true;
        }
    }
    return false;
}

}  // namespace

std::vector<Polynomial> factors_at_power(const Polynomial& f, size_t exponent, Tasks& tasks) {
    // Those are the cyclotomic polynomials.
    if (f == Polynomial{-1, 1} || f == Polynomial{1, 1})
        return irreducible_factors(f.at_power(exponent), tasks);
    const PhaseScope phase(tasks, Phase::factor);
    n_factor_t primes;
    n_factor_init(&primes);
    n_factor(&primes, exponent, 1);
    for (const ulong q : std::span(primes.p).first(primes.num)) {
        if (is_seen_to_be_no_power(f, q, exponent)) continue;
        std::vector<Polynomial> factors;
        for (const Polynomial& each : irreducible_factors(f.at_power(q), tasks))
            std::ranges::move(factors_at_power(each, exponent / q, tasks), std::back_inserter(factors));
        return factors;
    }
    return {f.at_power(exponent)};
}

}  // namespace jordan
