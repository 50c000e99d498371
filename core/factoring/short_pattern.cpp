#include "core/factoring/short_pattern.hpp"

#include <algorithm>
#include <array>

#include "core/kernels/word_rows.hpp"

namespace jordan {
namespace {

using PatternLanes = std::array<uint16_t, pattern_lanes>;

/// They are so small that a sum of 16 products fits a lane.
constexpr PatternLanes pattern_primes{5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61};

constexpr PatternLanes pattern_reciprocals = [] {
    PatternLanes all{};
    for (size_t lane = 0; lane < pattern_lanes; ++lane) all[lane] = 65536 / pattern_primes[lane];
    return all;
}();

/// The product of the primes has 75 bits.
constexpr size_t most_places = 16;

/// As `PatternRing::digits`. Long coefficients are first taken modulo the product of the primes.
size_t write_bytes(const Polynomial& polynomial, uint8_t* digits) {
    static const Integer modulus = [] {
        Integer product = 1;
        for (const ulong prime : pattern_primes) fmpz_mul_ui(product, product, prime);
        return product;
    }();
    const size_t places = std::min<size_t>(most_places, (std::abs(fmpz_poly_max_bits(polynomial)) + 7) / 8);
    Integer rest;
    for (size_t i = polynomial.length(); i-- > 0; digits += places + 1) {
        const fmpz* value = polynomial.coefficient(i);
        if (COEFF_IS_MPZ(*value) && fmpz_bits(value) > 8 * places) {
            fmpz_mod(rest, value, modulus);
            value = rest;
        }
        __uint128_t size = std::abs(*value);
        digits[places] = *value < 0 ? 1 : 0;
        if (COEFF_IS_MPZ(*value)) {
            const mpz_srcptr number = COEFF_TO_PTR(*value);
            size = static_cast<__uint128_t>(mpz_getlimbn(number, 1)) << 64 | mpz_getlimbn(number, 0);
            digits[places] = mpz_sgn(number) < 0 ? 1 : 0;
        }
        for (size_t place = places; place-- > 0; size >>= 8) digits[place] = static_cast<uint8_t>(size);
    }
    return places;
}

/// What one prime has shown: bit d is set if some of the factors found have degrees that add up to d.
struct Degrees {
    uint64_t sums = 1;
    size_t found = 0;
};

constexpr uint64_t bits_between(size_t low, size_t high) {
    return low > high ? 0 : (uint64_t{2} << std::min<size_t>(high, 62)) - (uint64_t{1} << low);
}

}  // namespace

Pattern judge_by_patterns(const Polynomial& polynomial, size_t least_degree) {
    const size_t n = polynomial.degree();
    std::array<uint8_t, (most_places + 1) * (short_degree + 1)> digits;
    const size_t places = write_bytes(polynomial, digits.data());
    WordRows work = WordRows::unset((2 * n + 8) * (n + 4) / 2 + 1, 2 * sizeof(PatternLanes) / sizeof(double));
    const PatternRing ring{n,
                           pattern_primes.data(),
                           pattern_reciprocals.data(),
                           digits.data(),
                           places,
                           reinterpret_cast<uint16_t*>(work[0])};

    std::array<int16_t, pattern_lanes> repeated{};
    kernels().start_frobenius(ring, repeated.data());
    if (std::ranges::count(repeated, 0) == 0) return Pattern::unknown;
    std::array<std::array<int16_t, pattern_lanes>, short_degree / 2 + 1> roots;  // of exactly this degree
    std::array<Degrees, pattern_lanes> seen{};
    for (size_t k = 1; k <= n / 2; ++k) {
        kernels().count_roots(ring, roots[k].data());
        for (size_t divisor = 1; 2 * divisor <= k; ++divisor) {
            if (static_cast<uint32_t>(k) % static_cast<uint32_t>(divisor) != 0) continue;
            for (size_t lane = 0; lane < pattern_lanes; ++lane) roots[k][lane] -= roots[divisor][lane];
        }
        uint64_t possible = bits_between(least_degree, n / 2);
        for (size_t lane = 0; lane < pattern_lanes; ++lane) {
            Degrees& own = seen[lane];
            const size_t count = repeated[lane] == 0 ? roots[k][lane] : 0;
            own.found += count;
            own.sums |= own.sums << (count > 0 ? k : 0);
            for (size_t more = 2 * k; more <= count; more += k) own.sums |= own.sums << k;
            // The other factors have degrees above k. A true factor takes none of them, all, or at least one
            // and not all.
            const size_t rest = n - own.found;
            const uint64_t if_open = rest >= 2 * k + 2 ? ~bits_between(0, k) : 0;
            const uint64_t if_useless = repeated[lane] == 0 ? 0 : ~uint64_t{0};
            possible &= own.sums | own.sums << (rest <= n / 2 ? rest : 0) | if_open | if_useless;
        }
        if (possible == 0) return Pattern::irreducible;
        // Degrees up to k are settled, so one of them that is still possible stays so.
        if ((possible & bits_between(0, k)) != 0) break;
    }
    return Pattern::squarefree;
}

}  // namespace jordan
