#include "core/factoring/unit_group.hpp"

#include <flint/fmpz_factor.h>

#include "core/base/error.hpp"
#include "core/base/stop.hpp"
#include "core/numbers/polynomial.hpp"

namespace jordan {
namespace {

/// Generators with 2^k bits of state need the Fermat numbers. These factors of F7 to F11 took years to find;
/// here they are only tried.
constexpr std::array hard_divisors{"59649589127497217",
                                   "1238926361552897",
                                   "7455602825647884208337395736200454918783366342657",
                                   "4659775785220018543264560743076778192897",
                                   "167988556341760475137",
                                   "3560841906445833920513"};

/// By Lucas and Lehmer, for 2^k - 1 with an odd prime k.
bool is_mersenne_prime(const Integer& number) {
    const size_t k = number.bits();
    Integer term = 4;
    Integer top;
    for (size_t step = 2; step < k; ++step) {
        throw_if_stopped();
        term *= term;
        fmpz_sub_ui(term, term, 2);
        fmpz_fdiv_q_2exp(top, term, k);
        fmpz_fdiv_r_2exp(term, term, k);
        fmpz_add(term, term, top);
        fmpz_mod(term, term, number);
    }
    return term.is_zero();
}

bool is_proven_prime(const Integer& number) {
    // A general proof takes half a minute here.
    constexpr size_t most_bits = 2000;
    if (number.bits() > 2 && fmpz_popcnt(number) == number.bits())
        return n_is_prime(number.bits()) != 0 && is_mersenne_prime(number);
    return number.bits() <= most_bits && fmpz_is_prime(number) == 1;
}

/// Adds its divisors: the primes, and what is left.
void add_divisors(Integer number, std::vector<PrimePart>& parts) {
    for (const PrimePart& known : parts) fmpz_remove(number, number, known.base);
    for (const char* digits : hard_divisors) {
        Integer divisor;
        fmpz_set_str(divisor, digits, 10);
        if (fmpz_remove(number, number, divisor) > 0) parts.push_back({divisor, 1, is_proven_prime(divisor)});
    }
    if (number.is_one()) return;
    if (is_proven_prime(number)) return parts.push_back({std::move(number)});
    throw_if_stopped();
    // The elliptic curves look for factors of so many bits.
    const slong reach = number.bits() <= 300    ? 72
                        : number.bits() <= 1200 ? 56
                        : number.bits() <= 5000 ? 40
                                                : 20;
    fmpz_factor_t found;
    fmpz_factor_init(found);
    number.bits() <= FLINT_BITS ? fmpz_factor(found, number)
                                : void(fmpz_factor_smooth(found, number, reach, 0));
    std::vector<Integer> divisors;
    for (slong i = 0; i < found->num; ++i) divisors.push_back(Integer::copy_of(found->p + i));
    fmpz_factor_clear(found);
    for (Integer& divisor : divisors) {
        if (fmpz_divisible(number, divisor) != 0 && is_proven_prime(divisor))
            fmpz_remove(number, number, parts.emplace_back(PrimePart{std::move(divisor)}).base);
    }
    if (!number.is_one()) parts.push_back({std::move(number), 1, false});
}

}  // namespace

// It is the product of the cyclotomic values at p, which share only primes that divide k.
std::vector<PrimePart> factors_of_units(const Integer& prime, size_t degree) {
    std::vector<PrimePart> parts;
    for (size_t k = 1; k <= degree; ++k) {
        if (degree % k == 0 && n_is_prime(k) != 0) add_divisors(static_cast<slong>(k), parts);
    }
    for (size_t k = 1; k <= degree; ++k) {
        if (degree % k != 0) continue;
        Polynomial cyclotomic;
        Integer value;
        fmpz_poly_cyclotomic(cyclotomic, k);
        fmpz_poly_evaluate_fmpz(value, cyclotomic, prime);
        add_divisors(std::move(value), parts);
    }
    Integer rest;
    fmpz_pow_ui(rest, prime, degree);
    fmpz_sub_ui(rest, rest, 1);
    for (PrimePart& part : parts) part.exponent = fmpz_remove(rest, rest, part.base);
    std::erase_if(parts, [](const PrimePart& part) { return part.exponent == 0; });
    ensure(rest.is_one(), "the factors of the number of units multiply out");
    return parts;
}

}  // namespace jordan
