#include "core/factoring/small_factors.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <bitset>

namespace jordan {
namespace {

/// Integer roots are looked for one by one up to 2 to this power.
constexpr uint32_t searched_root_bits = 12;
/// Where they may lie further out, only this far for each unit of the degree, which costs little beside the
/// rest.
constexpr uint32_t roots_tried_a_degree = 8;

uint32_t bits_of(const fmpz* value) {
    return COEFF_IS_MPZ(*value) ? fmpz_bits(value) : std::bit_width(static_cast<ulong>(std::abs(*value)));
}

/// Then its values at 0, 1 and -1 fit a word.
bool fits_words(const Polynomial& polynomial) {
    return polynomial.degree() < 256 && std::all_of(polynomial.coefficient(0), polynomial.leading() + 1,
                                                    [](const fmpz& each) { return bits_of(&each) <= 54; });
}

/// An odd d divides a word exactly if their quotient modulo 2^64 is small enough to be a true one.
struct ExactInverse {
    ulong inverse;
    ulong most_quotient;
};

/// Of the odd part of each index.
constexpr auto exact_inverses = [] {
    std::array<ExactInverse, 64> all{};
    for (ulong d = 1; d < all.size(); ++d) {
        const ulong odd = d >> std::countr_zero(d);
        all[d] = {odd, UWORD_MAX / odd};
        for (int step = 0; step < 5; ++step) all[d].inverse *= 2 - odd * all[d].inverse;
    }
    return all;
}();

bool divides(int32_t a, slong b) {
    return a != 0 && (std::abs(b) <= INT32_MAX ? static_cast<int32_t>(b) % a : b % a) == 0;
}

ulong low_word(const fmpz* value) {
    if (!COEFF_IS_MPZ(*value)) return static_cast<ulong>(*value);
    const auto* const large = COEFF_TO_PTR(*value);
    return mpz_sgn(large) < 0 ? -mpz_getlimbn(large, 0) : mpz_getlimbn(large, 0);
}

/// The value at a point, modulo 2^64. It is 0 at a root.
slong wrapped_value(const Polynomial& polynomial, slong point) {
    ulong value = 0;
    for (size_t i = polynomial.length(); i-- > 0;)
        value = value * point + low_word(polynomial.coefficient(i));
    return static_cast<slong>(value);
}

/// Most integers are no root already modulo a small prime. For a long search, that spares their trials. Long
/// coefficients may all be multiples of 2^64, and make a failed division dear, so a long prime follows.
class RootSieve {
public:
    RootSieve(const Polynomial& polynomial, int32_t limit) {
        if (limit < 2 * prime) return;
        const ModPolynomial image(polynomial, prime);
        for (ulong x = 0; x < prime; ++x) is_no_root_[x] = nmod_poly_evaluate_nmod(image, x) != 0;
    }
    bool passes(slong x) const { return !is_no_root_[(x % prime + prime) % prime]; }
    /// For the polynomial, or for any factor that it has been left with.
    bool passes_long_prime(const Polynomial& polynomial, slong x) {
        if (!COEFF_IS_MPZ(*polynomial.coefficient(0))) return true;
        if (!image_) image_.emplace(polynomial, long_prime);
        return nmod_poly_evaluate_nmod(*image_, (x + long_prime) % long_prime) == 0;
    }

private:
    static constexpr int32_t prime = 61;
    static constexpr slong long_prime = (slong{1} << 61) - 1;
    std::bitset<prime> is_no_root_;
    std::optional<ModPolynomial> image_;
};

}  // namespace

uint64_t small_divisors(slong value, int most) {
    const auto size = static_cast<ulong>(std::abs(value));
    uint64_t found = 0;
    for (int d = 1; d <= most; ++d) {
        const auto [inverse, most_quotient] = exact_inverses[d];
        found |= static_cast<uint64_t>((size * inverse <= most_quotient) & ((size & ((d & -d) - 1)) == 0))
                 << d;
    }
    return found;
}

std::optional<Integer> clearing_scale(const Polynomial& polynomial, size_t most_bits) {
    Integer scale = 1;
    Integer left = Integer::copy_of(polynomial.leading());
    Integer term;
    Integer root;
    for (size_t i = 1; i <= polynomial.degree() && !left.is_one(); ++i) {
        // `left` is what the i-th power of the scale leaves of the leading coefficient.
        fmpz_gcd(term, left, scale);
        fmpz_divexact(left, left, term);
        if (fmpz_divisible(polynomial.coefficient(polynomial.degree() - i), left)) continue;
        const Integer missing =
            Rational::reduced(Integer::copy_of(polynomial.coefficient(polynomial.degree() - i)), left)
                .denominator;
        fmpz_root(root, missing, static_cast<slong>(i));
        fmpz_pow_ui(term, root, i);
        fmpz_mul(scale, scale, term == missing ? root : missing);
        if (scale.bits() > most_bits) return std::nullopt;
        fmpz_pow_ui(term, scale, i);
        left = Rational::reduced(term, Integer::copy_of(polynomial.leading())).denominator;
    }
    return scale;
}

bool remove_small_roots(Polynomial& polynomial, Factorization& factors) {
    size_t low = 0;
    while (fmpz_is_zero(polynomial.coefficient(low))) ++low;
    if (low > 0) {
        fmpz_poly_shift_right(polynomial, polynomial, static_cast<slong>(low));
        factors.push_back({{0, 1}, low});
    }
    // Fujiwara: every root is below twice the largest |c_(n-i)|^(1/i). An integer root divides the constant.
    const auto degree = static_cast<uint32_t>(polynomial.degree());
    uint32_t root_bits = 0;
    for (uint32_t i = 1; i <= degree; ++i)
        root_bits = std::max(root_bits, (bits_of(polynomial.coefficient(degree - i)) + i - 1) / i + 1);
    root_bits = std::min(root_bits, bits_of(polynomial.coefficient(0)));
    const auto limit = static_cast<int32_t>(
        root_bits <= searched_root_bits ? 1U << root_bits
                                        : std::min(roots_tried_a_degree * degree, 1U << searched_root_bits));
    const fmpz* const constant = polynomial.coefficient(0);
    const int32_t listed = COEFF_IS_MPZ(*constant) ? 0 : std::min(limit, 63);
    RootSieve sieve(polynomial, limit);
    // The lowest bit that is left stands for the next size to try; beyond the list, each is tried in turn.
    uint64_t divisors = small_divisors(*constant, listed);
    for (int32_t size = 0; polynomial.degree() > 0; divisors &= divisors - 1) {
        size = divisors != 0 ? std::countr_zero(divisors) : std::max(size, listed) + 1;
        if (size > limit) break;
        if (size > listed && ((!sieve.passes(size) && !sieve.passes(-size)) ||
                              !fmpz_divisible_si(polynomial.coefficient(0), size)))
            continue;
        for (const slong root : {size, -size}) {
            if (wrapped_value(polynomial, root) != 0 || !sieve.passes_long_prime(polynomial, root)) continue;
            Polynomial linear{-root, 1};
            const size_t count = polynomial.remove(linear);
            if (count > 0) factors.push_back({std::move(linear), count});
        }
    }
    return root_bits <= searched_root_bits && fmpz_is_one(polynomial.leading());
}

std::optional<Power> remove_small_quadratic(Polynomial& polynomial) {
    constexpr int32_t limit = 16;
    if (!fits_words(polynomial)) return std::nullopt;
    // The values of a factor divide those of the polynomial, which are not 0.
    const std::array values{wrapped_value(polynomial, 0), wrapped_value(polynomial, 1),
                            wrapped_value(polynomial, -1)};
    const slong at_two = wrapped_value(polynomial, 2);
    const bool fits_at_two = polynomial.degree() < 8;
    constexpr int reach = 2 * limit + 1;
    const std::array at{small_divisors(values[0], limit), small_divisors(values[1], reach),
                        small_divisors(values[2], reach)};
    for (uint64_t sizes = at[0]; sizes != 0; sizes &= sizes - 1) {
        for (const int c : {std::countr_zero(sizes), -std::countr_zero(sizes)}) {
            uint64_t middles = 0;
            for (int b = -limit; b <= limit; ++b)
                middles |= (at[1] >> std::abs(1 + b + c) & at[2] >> std::abs(1 - b + c) & 1) << (b + limit);
            for (; middles != 0; middles &= middles - 1) {
                const int b = std::countr_zero(middles) - limit;
                if (fits_at_two && !divides(4 + 2 * b + c, at_two)) continue;
                Polynomial quadratic{c, b, 1};
                if (const size_t count = polynomial.remove(quadratic); count > 0)
                    return Power{std::move(quadratic), count};
            }
        }
    }
    return std::nullopt;
}

std::optional<Power> remove_small_cubic(Polynomial& polynomial) {
    if (polynomial.degree() < 6 || !fits_words(polynomial)) return std::nullopt;
    const auto values_at = [&](slong point) {
        std::vector<int> values;
        for (uint64_t sizes = small_divisors(wrapped_value(polynomial, point), 16); sizes != 0;
             sizes &= sizes - 1)
            values.insert(values.end(), {std::countr_zero(sizes), -std::countr_zero(sizes)});
        return values;
    };
    const std::vector<int> at_one = values_at(1);
    const std::vector<int> at_minus_one = values_at(-1);
    // A value that has wrapped may hide a factor, which is then left to the general method.
    const slong at_two = wrapped_value(polynomial, 2);
    for (const int c : values_at(0)) {
        for (const int plus : at_one) {
            for (const int minus : at_minus_one) {
                const int a = (plus + minus) / 2 - c;
                const int b = (plus - minus) / 2 - 1;
                if ((plus + minus) % 2 != 0 || !divides(8 + 4 * a + 2 * b + c, at_two)) continue;
                Polynomial cubic{c, b, a, 1};
                if (const size_t count = polynomial.remove(cubic); count > 0)
                    return Power{std::move(cubic), count};
            }
        }
    }
    return std::nullopt;
}

}  // namespace jordan
