#include "core/factoring/binary_factors.hpp"

#include <cmath>

#include "core/base/stop.hpp"
#include "core/factoring/splitting.hpp"
#include "core/kernels/kernels.hpp"
#include "core/kernels/word_rows.hpp"

namespace jordan {
namespace {

using BitWords = std::vector<uint64_t>;

/// Up to so many words, the kernel's product is the quicker.
constexpr size_t plain_words = 24;

/// For an even number of words. It needs room for 4 (words + 64).
void karatsuba(uint64_t* product, const uint64_t* a, const uint64_t* b, size_t words, uint64_t* room) {
    if (words <= plain_words) return kernels().multiply_carryless(product, a, b, words);
    const size_t low = (words + 2) / 4 * 2;
    const size_t high = words - low;
    uint64_t* const middle = room + 2 * low;
    for (size_t k = 0; k < low; ++k) {
        room[k] = a[k] ^ (k < high ? a[low + k] : 0);
        room[low + k] = b[k] ^ (k < high ? b[low + k] : 0);
    }
    karatsuba(middle, room, room + low, low, middle + 2 * low);
    karatsuba(product, a, b, low, middle + 2 * low);
    karatsuba(product + 2 * low, a + low, b + low, high, middle + 2 * low);
    for (size_t k = 0; k < 2 * low; ++k) middle[k] ^= product[k] ^ (k < 2 * high ? product[2 * low + k] : 0);
    for (size_t k = 0; k < words; ++k) product[low + k] ^= middle[k];
}

/// The bits of a half word, with zeros between them: its square.
uint64_t spread(uint64_t half) {
    half = (half | half << 16) & 0x0000FFFF0000FFFF;
    half = (half | half << 8) & 0x00FF00FF00FF00FF;
    half = (half | half << 4) & 0x0F0F0F0F0F0F0F0F;
    half = (half | half << 2) & 0x3333333333333333;
    return (half | half << 1) & 0x5555555555555555;
}

/// GF(2)[x] modulo a multiple of f whose degree N fills an even number of words. So Barrett's reduction
/// shifts whole words.
class BinaryRing {
public:
    explicit BinaryRing(const PackedPolynomial& f)
        : arithmetic_(f.arithmetic()),
          words_((f.degree() + 127) / 128 * 2),
          wide_(2 * words_),
          other_(2 * words_),
          room_(4 * (words_ + 64)) {
        PackedPolynomial modulus(arithmetic_);
        PackedPolynomial top(arithmetic_);
        modulus.add_multiple(1, 64 * words_ - f.degree(), f);
        top.add_multiple(1, 128 * words_, {arithmetic_, Polynomial{1}});
        modulus_ = words_of(modulus);
        reciprocal_ = words_of(std::move(top) / modulus);
    }

    /// Its terms below x^N.
    BitWords words_of(const PackedPolynomial& polynomial) const {
        BitWords words(words_);
        std::copy_n(polynomial.row().words, std::min(words_, (polynomial.length() + 63) / 64), words.begin());
        return words;
    }

    PackedPolynomial polynomial_of(const BitWords& words) const {
        PackedRows row = arithmetic_.zeros(1, 64 * words_);
        std::ranges::copy(words, row[0].words);
        return {arithmetic_, std::move(row)};
    }

    void square(BitWords& a) {
        for (size_t k = 0; k < 2 * words_; ++k) wide_[k] = spread(a[k / 2] >> k % 2 * 32 & 0xFFFFFFFF);
        reduce_into(a);
    }

    void multiply(BitWords& a, const BitWords& b) {
        karatsuba(wide_.data(), a.data(), b.data(), words_, room_.data());
        reduce_into(a);
    }

    /// a(b), by Brent and Kung: with 2 sqrt(N) products, and a product of matrices.
    BitWords composed(const BitWords& a, const BitWords& b) {
        const size_t step =
            round_up(static_cast<size_t>(std::sqrt(64.0 * static_cast<double>(words_))), 64) / 64;
        const PackedRows powers = arithmetic_.zeros(64 * step, 64 * words_);
        BitWords power(words_);
        power[0] = 1;
        for (size_t k = 0; k < powers.rows(); ++k, multiply(power, b))
            std::ranges::copy(power, powers[k].words);
        const PackedRows pieces = arithmetic_.zeros((words_ + step - 1) / step, 64 * step);
        for (size_t k = 0; k < words_; ++k) pieces[k / step].words[k % step] = a[k];
        PackedRows values = powers.blank(pieces.rows());
        arithmetic_.add_product(values, pieces, powers);
        BitWords result(words_);
        for (size_t k = values.rows(); k-- > 0;) {
            multiply(result, power);
            std::transform(result.begin(), result.end(), values[k].words, result.begin(), std::bit_xor{});
        }
        return result;
    }

    /// x^(2^k). It holds modulo f alone, as f(x)^2 is f(x^2).
    BitWords frobenius_power(size_t k) {
        constexpr size_t most_squarings = 600;
        BitWords power(words_);
        power[0] = 2;
        if (k > most_squarings) {
            power = frobenius_power(k / 2);
            power = composed(power, power);
        }
        for (size_t left = k > most_squarings ? k % 2 : k; left > 0; --left) square(power);
        return power;
    }

private:
    /// The modulus and its reciprocal are held without their leading x^N.
    void reduce_into(BitWords& a) {
        throw_if_stopped();
        karatsuba(other_.data(), &wide_[words_], reciprocal_.data(), words_, room_.data());
        for (size_t k = 0; k < words_; ++k) a[k] = wide_[words_ + k] ^ other_[words_ + k];
        karatsuba(other_.data(), a.data(), modulus_.data(), words_, room_.data());
        for (size_t k = 0; k < words_; ++k) a[k] = wide_[k] ^ other_[k];
    }

    const PackedArithmetic& arithmetic_;
    size_t words_;
    BitWords modulus_;
    BitWords reciprocal_;
    BitWords wide_;
    BitWords other_;
    BitWords room_;
};

/// Rabin's test: all factors have a degree that divides n, and none has one that divides n / r for a prime r.
bool is_irreducible_by_rabin(const PackedPolynomial& f) {
    BinaryRing ring(f);
    const auto common_degree = [&](size_t k) {
        BitWords power = ring.frobenius_power(k);
        power[0] ^= 2;
        return gcd_of(f, ring.polynomial_of(power)).degree();
    };
    n_factor_t primes;
    n_factor_init(&primes);
    n_factor(&primes, f.degree(), 1);
    return common_degree(f.degree()) == f.degree() &&
           std::ranges::all_of(std::span(primes.p).first(primes.num),
                               [&](ulong prime) { return common_degree(f.degree() / prime) == 0; });
}

/// All factors of f have this degree d. The trace a + a^2 + ... + a^(2^(d-1)) is 0 or 1 modulo each.
void add_of_one_degree(const PackedPolynomial& f, size_t degree, std::vector<PackedPolynomial>& factors) {
    if (f.degree() == degree) return factors.push_back(f);
    BinaryRing ring(f);
    Random random(degree);
    const auto trace = [&] {
        const BitWords element =
            ring.words_of({f.arithmetic(), f.arithmetic().random_rows(1, f.degree(), random)});
        BitWords sum = element;
        for (size_t k = 1; k < degree; ++k) {
            ring.square(sum);
            std::ranges::transform(sum, element, sum.begin(), std::bit_xor{});
        }
        return ring.polynomial_of(sum);
    };
    std::ranges::move(split_apart(f, f.degree() / degree, trace), std::back_inserter(factors));
}

/// For an f with no factor of a degree up to `done`, where `power` is x^(2^done). One gcd serves a run of
/// degrees, and a run that finds something is gone through again in shorter ones.
void add_by_degrees(PackedPolynomial f, PackedPolynomial power, size_t done, size_t run,
                    std::vector<PackedPolynomial>& factors, PlannedWork* work) {
    while (f.degree() >= 2 * (done + 1)) {
        BinaryRing ring(f);
        BitWords current = ring.words_of(power = std::move(power) % f);
        for (const size_t degree = f.degree(); f.degree() == degree && degree >= 2 * (done + 1);
             done += run) {
            BitWords product(current.size());
            product[0] = 1;
            for (size_t k = 0; k < run; ++k) {
                ring.square(current);
                current[0] ^= 2;
                ring.multiply(product, current);
                current[0] ^= 2;
            }
            const PackedPolynomial found = gcd_of(f, ring.polynomial_of(product));
            if (found.degree() > 0) {
                run == 1 ? add_of_one_degree(found, done + 1, factors)
                         : add_by_degrees(found, power, done, (run + 7) / 8, factors, nullptr);
                f = std::move(f) / found;
            }
            power = ring.polynomial_of(current);
            if (work == nullptr) continue;
            work->advance();
            // Nearly every reducible polynomial has a factor in the first run, and that of a good generator
            // has none.
            if (done == 0 && found.degree() == 0 && degree > 16 * run && is_irreducible_by_rabin(f))
                return factors.push_back(std::move(f));
        }
    }
    if (f.degree() > 0) factors.push_back(std::move(f));
}

}  // namespace

std::vector<PackedPolynomial> binary_factors(PackedPolynomial f, Tasks& tasks) {
    constexpr size_t run = 128;
    const auto n = static_cast<double>(f.degree());
    PlannedWork work(tasks, 0.2 * std::pow(n, 2.6), f.degree() / (2 * run) + 1);
    std::vector<PackedPolynomial> factors;
    const PackedPolynomial x(f.arithmetic(), Polynomial{0, 1});
    add_by_degrees(std::move(f), x, 0, run, factors, &work);
    return factors;
}

}  // namespace jordan
