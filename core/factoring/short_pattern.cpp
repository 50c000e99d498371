#include "core/factoring/short_pattern.hpp"

#ifdef __SSE2__
#include <emmintrin.h>
#endif

#include <array>
#include <bit>

namespace jordan {
namespace {

// Eight primes are worked at once, one in each 16-bit lane. They are above the degree, so that a count of
// roots modulo a prime is the count; and small, so that a sum of 16 products fits a lane.
constexpr size_t lane_count = 8;
using Lanes = uint16_t __attribute__((vector_size(2 * lane_count)));
using SignedLanes = int16_t __attribute__((vector_size(2 * lane_count)));
constexpr std::array<uint16_t, lane_count> prime_list{17, 19, 23, 29, 31, 37, 41, 43};
constexpr Lanes lane_primes{17, 19, 23, 29, 31, 37, 41, 43};
constexpr Lanes zeros{};
constexpr Lanes ones{1, 1, 1, 1, 1, 1, 1, 1};
constexpr ulong product_of_primes = 17UL * 19 * 23 * 29 * 31 * 37 * 41 * 43;

using Row = std::array<Lanes, short_degree + 1>;
using Square = std::array<Row, short_degree>;

Lanes high_half_of_product(Lanes a, Lanes b) {
#ifdef __SSE2__
    // Compilers do not find this instruction in the portable form.
    return std::bit_cast<Lanes>(_mm_mulhi_epu16(std::bit_cast<__m128i>(a), std::bit_cast<__m128i>(b)));
#else
    using Wide = uint32_t __attribute__((vector_size(4 * lane_count)));
    return __builtin_convertvector(__builtin_convertvector(a, Wide) * __builtin_convertvector(b, Wide) >> 16,
                                   Lanes);
#endif
}

/// Barrett's reduction. The quotient is at most 1 too small.
Lanes reduced(Lanes x) {
    constexpr Lanes reciprocals{65535 / 17, 65535 / 19, 65535 / 23, 65535 / 29,
                                65535 / 31, 65535 / 37, 65535 / 41, 65535 / 43};
    const Lanes excess = x - high_half_of_product(x, reciprocals) * lane_primes - lane_primes;
    return excess + (lane_primes & std::bit_cast<Lanes>(std::bit_cast<SignedLanes>(excess) >> 15));
}

Lanes residues(const fmpz* value) {
    const ulong rest = COEFF_IS_MPZ(*value) ? fmpz_fdiv_ui(value, product_of_primes)
                                            : *value % slong{product_of_primes} + product_of_primes;
    Lanes result{};
#pragma GCC unroll 8
    for (size_t lane = 0; lane < lane_count; ++lane) result[lane] = rest % prime_list[lane];
    return result;
}

/// F_p[x]/(f), for the monic f whose roots are those of a polynomial times its leading coefficient.
class Ring {
public:
    explicit Ring(const Polynomial& polynomial) : n_(polynomial.degree()) {
        const Lanes leading = residues(polynomial.leading());
        Lanes scale = lane_primes - 1;
        for (size_t i = n_; i-- > 0; scale = reduced(scale * leading))
            tail_[i] = reduced(scale * residues(polynomial.coefficient(i)));
    }

    /// Zero in the lanes where f is squarefree. The division steps of Bernstein and Yang take the same path
    /// in all lanes, and end with twice the degree of gcd(f, f').
    SignedLanes repeated_degree() const {
        Row f{ones};
        Row g{};
        for (size_t i = 1; i <= n_; ++i) f[i] = reduced(lane_primes - tail_[n_ - i]);
        for (size_t i = 0; i < n_; ++i) g[i] = reduced(f[i] * static_cast<uint16_t>(n_ - i));
        SignedLanes delta = SignedLanes{} + 1;
        for (size_t step = 1; step < 2 * n_; ++step) {
            const SignedLanes swaps = (delta > 0) & (g[0] != 0);
            delta = (swaps != 0 ? -delta : delta) + 1;
            const Lanes keep = f[0];
            const Lanes take = lane_primes - g[0];
            f[0] = swaps != 0 ? g[0] : f[0];
            for (size_t i = 1; i <= n_; ++i) {
                g[i - 1] = reduced(keep * g[i] + take * f[i]);
                f[i] = swaps != 0 ? g[i] : f[i];
            }
        }
        return delta;
    }

    /// Row i is x^(p i).
    void frobenius(Square& matrix) const {
        Square step;
        Row power = step[0] = tail_;
        size_t exponent = n_;
        for (const uint16_t prime : prime_list) {
            for (; exponent < prime; ++exponent) times_x(power);
            for (size_t j = 0; j < n_; ++j) step[0][j] = lane_primes == prime ? power[j] : step[0][j];
        }
        for (size_t j = 0; j < n_; ++j) power[j] = reduced(step[0][j]);
        for (size_t i = 0; i < n_; ++i, times_x(power)) {
            for (size_t j = 0; j < (n_ + 3) / 4 * 4; ++j) step[i][j] = reduced(power[j]);
        }
        matrix[0] = {ones};
        for (size_t i = 1; i < n_; ++i) multiply(matrix[i], matrix[i - 1], step);
    }

    void multiply(Row& result, const Row& row, const Square& matrix) const {
        // Four columns at a time. Those beyond n hold zeros.
        for (size_t j = 0; j < n_; j += 4) {
            std::array<Lanes, 4> sums{};
            for (size_t i = 0; i < n_; ++i) {
#pragma GCC unroll 4
                for (size_t k = 0; k < 4; ++k) sums[k] += row[i] * matrix[i][j + k];
            }
            for (size_t k = 0; k < 4; ++k) result[j + k] = reduced(sums[k]);
        }
    }

    Lanes trace_of_product(const Square& a, const Square& b) const {
        Lanes sum{};
        for (size_t i = 0; i < n_; ++i, sum = reduced(sum)) {
            for (size_t j = 0; j < n_; ++j) sum += a[i][j] * b[j][i];
        }
        return sum;
    }

private:
    /// The entries are not reduced. Each gains one product for each place that it moves up, which fits.
    void times_x(Row& element) const {
        const Lanes top = reduced(element[n_ - 1]);
        for (size_t j = n_ - 1; j > 0; --j) element[j] = element[j - 1] + top * tail_[j];
        element[0] = top * tail_[0];
    }

    size_t n_;
    Row tail_{};  // x^n
};

}  // namespace

Pattern judge_by_patterns(const Polynomial& polynomial, size_t least_degree) {
    const size_t n = polynomial.degree();
    const Ring ring(polynomial);
    const SignedLanes repeated = ring.repeated_degree();
    bool is_squarefree = false;
    for (size_t lane = 0; lane < lane_count; ++lane) is_squarefree = is_squarefree || repeated[lane] == 0;
    if (!is_squarefree) return Pattern::unknown;

    // The trace of the k-th power of Frobenius counts the roots of f in the field with p^k elements.
    std::array<Square, short_degree / 4 + 1> powers;
    ring.frobenius(powers[1]);
    for (size_t k = 2; k <= (n / 2 + 1) / 2; ++k) {
        for (size_t i = 0; i < n; ++i) ring.multiply(powers[k][i], powers[k - 1][i], powers[1]);
    }
    std::array<Lanes, short_degree / 2 + 1> roots{};  // of exactly this degree
    for (size_t i = 0; i < n; ++i) roots[1] = reduced(roots[1] + powers[1][i][i]);
    for (size_t k = 2; k <= n / 2; ++k) {
        roots[k] = ring.trace_of_product(powers[k / 2], powers[k - k / 2]);
        for (size_t divisor = 1; divisor < k; ++divisor)
            roots[k] -= k % divisor == 0 ? roots[divisor] : zeros;
    }

    uint32_t possible = (2U << (n / 2)) - (1U << least_degree);
    for (size_t lane = 0; lane < lane_count; ++lane) {
        if (repeated[lane] != 0) continue;
        uint32_t sums = 1;
        for (size_t k = 1; k <= n / 2; ++k) {
            for (size_t i = 0; i < roots[k][lane]; i += k) sums |= sums << k;
        }
        possible &= sums;
    }
    return possible == 0 ? Pattern::irreducible : Pattern::squarefree;
}

}  // namespace jordan
