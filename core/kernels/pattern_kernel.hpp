// `start_frobenius` and `count_roots`: the degrees of the factors of a polynomial, with a small prime in each
// lane. A part of vector_kernels.cpp.
#pragma once

#include "core/kernels/vector_math.hpp"

// NOLINTBEGIN(modernize-avoid-c-arrays): arrays of vectors live in registers
HWY_BEFORE_NAMESPACE();
namespace jordan {
namespace {

using ShortTag = hn::CappedTag<uint16_t, pattern_lanes>;
using Shorts = hn::Vec<ShortTag>;
inline constexpr ShortTag short_tag;
inline constexpr hn::RebindToSigned<ShortTag> signed_tag;

/// One vector's worth of the primes. Residues lie in [0, p), unless they are said to be loose, below 2 p.
class RingLanes {
public:
    RingLanes(const PatternRing& ring, size_t lane)
        : prime_(get(ring.primes + lane, 0)),
          reciprocal_(get(ring.reciprocals + lane, 0)),
          n_(ring.degree),
          width_((n_ + 3) / 4 * 4),
          largest_prime_(ring.primes[pattern_lanes - 1]),
          tail_(ring.work + lane),
          power_(tail_ + n_ * pattern_lanes),
          f_(power_ + (width_ + 1) * pattern_lanes),
          g_(f_ + (width_ + 1) * pattern_lanes),
          frobenius_(g_ + (width_ + 1) * pattern_lanes),
          step_(frobenius_ + n_ * width_ * pattern_lanes) {}

    void take_polynomial(const uint8_t* digits, size_t places) const {
        const auto next_residue = [&] {
            Shorts sum = constant(0);
            for (size_t place = 0; place < places; ++place)
                sum = loose(hn::Add(hn::ShiftLeft<8>(sum), constant(*digits++)));
            return tight(loose(hn::Mul(
                sum, hn::Add(constant(1), hn::Mul(constant(*digits++), hn::Sub(prime_, constant(2)))))));
        };
        const Shorts leading = next_residue();
        Shorts scale = hn::Sub(prime_, constant(1));
        for (size_t i = n_; i-- > 0; scale = loose(hn::Mul(scale, leading)))
            put(tight(loose(hn::Mul(scale, next_residue()))), tail_, i);
    }

    void repeated_degree(int16_t* degree) const {
        for (size_t i = 0; i < n_; ++i) put(loose(hn::Mul(coefficient(n_ - i), constant(n_ - i))), g_, i);
        common_degree(degree);
    }

    /// Row i of `step_` is x^(p + i), and so row i of `frobenius_` is x^(p i).
    void prepare() const {
        const auto set_to_power_of_x = [&](uint16_t* element, size_t exponent) {
            for (size_t j = 0; j < width_; ++j) put(constant(j == exponent ? 1 : 0), element, j);
        };
        for (size_t j = 0; j < width_; ++j)
            put(hn::IfThenElseZero(hn::Eq(prime_, constant(j < n_ ? j : 0)), constant(1)), step_, j);
        set_to_power_of_x(f_, n_ - 1);
        for (size_t exponent = n_; exponent <= largest_prime_; ++exponent) {
            times_x(f_, f_);
            const auto is_reached = hn::Eq(prime_, constant(exponent));
            if (hn::AllFalse(short_tag, is_reached)) continue;
            for (size_t j = 0; j < n_; ++j)
                put(hn::IfThenElse(is_reached, get(f_, j), get(step_, j)), step_, j);
        }
        for (size_t i = 1; i < n_; ++i) {
            for (size_t j = n_; j < width_; ++j) put(constant(0), row(step_, i), j);
            times_x(row(step_, i), row(step_, i - 1));
        }
        set_to_power_of_x(frobenius_, 0);
        for (size_t i = 1; i < n_; ++i) multiply(row(frobenius_, i), row(frobenius_, i - 1), step_);
        set_to_power_of_x(power_, 1);
    }

    /// The degree of gcd(f, x^(p^k) - x), for the next k.
    void next_roots(int16_t* roots) const {
        multiply(f_, power_, frobenius_);
        for (size_t j = 0; j < n_; ++j) {
            put(get(f_, j), power_, j);
            put(j == 1 ? hn::Add(get(f_, j), hn::Sub(prime_, constant(1))) : get(f_, j), g_, n_ - 1 - j);
        }
        common_degree(roots);
    }

private:
    static Shorts get(const uint16_t* from, size_t i) {
        return hn::LoadU(short_tag, from + i * pattern_lanes);
    }
    static void put(Shorts value, uint16_t* to, size_t i) {
        hn::StoreU(value, short_tag, to + i * pattern_lanes);
    }
    static Shorts constant(size_t value) { return hn::Set(short_tag, static_cast<uint16_t>(value)); }
    uint16_t* row(uint16_t* matrix, size_t i) const { return matrix + i * width_ * pattern_lanes; }

    /// Barrett's reduction. The quotient is at most 1 too small.
    Shorts loose(Shorts x) const { return hn::Sub(x, hn::Mul(hn::MulHigh(x, reciprocal_), prime_)); }
    Shorts tight(Shorts x) const { return hn::Min(x, hn::Sub(x, prime_)); }
    /// Of f, at most p.
    Shorts coefficient(size_t power) const {
        return power == n_ ? constant(1) : hn::Sub(prime_, get(tail_, power));
    }

    void times_x(uint16_t* result, const uint16_t* element) const {
        const RingLanes own = *this;
        const Shorts top = get(element, n_ - 1);
        for (size_t j = n_ - 1; j > 0; --j)
            put(own.tight(own.loose(hn::Add(get(element, j - 1), hn::Mul(top, get(own.tail_, j))))), result,
                j);
        put(own.tight(own.loose(hn::Mul(top, get(own.tail_, 0)))), result, 0);
    }

    void multiply(uint16_t* result, const uint16_t* element, const uint16_t* matrix) const {
        constexpr size_t terms_that_fit = 16;
        const size_t n = n_;
        const size_t width = width_;
        for (size_t j = 0; j < width; j += 4) {
            Shorts sums[4] = {constant(0), constant(0), constant(0), constant(0)};
            for (size_t i = 0; i < n;) {
                for (const size_t end = HWY_MIN(n, i + terms_that_fit); i < end; ++i) {
#pragma GCC unroll 4
                    for (size_t k = 0; k < 4; ++k)
                        sums[k] = hn::Add(sums[k], hn::Mul(get(element, i), get(matrix, i * width + j + k)));
                }
#pragma GCC unroll 4
                for (Shorts& sum : sums) sum = loose(sum);
            }
#pragma GCC unroll 4
            for (size_t k = 0; k < 4; ++k) put(tight(sums[k]), result, j + k);
        }
    }

    /// Of gcd(f, g), where `g_` holds g from x^(n - 1) down, loosely. The division steps of Bernstein and
    /// Yang take the same path in all lanes, and end with twice that degree. A step needs no more terms than
    /// steps are left.
    void common_degree(int16_t* degree) const {
        const RingLanes own = *this;
        for (size_t i = 0; i <= n_; ++i) put(coefficient(n_ - i), f_, i);
        put(constant(0), g_, n_);
        const auto zero = hn::Zero(signed_tag);
        auto delta = hn::Set(signed_tag, 1);
        Shorts keep = constant(1);
        for (size_t left = 2 * n_ - 1; left-- > 0;) {
            const Shorts first = own.tight(get(own.g_, 0));
            const auto swaps = hn::And(hn::Gt(delta, zero), hn::Gt(hn::BitCast(signed_tag, first), zero));
            const auto short_swaps = hn::RebindMask(short_tag, swaps);
            delta = hn::Add(hn::IfThenElse(swaps, hn::Neg(delta), delta), hn::Set(signed_tag, 1));
            const Shorts take = hn::Sub(own.prime_, first);
#pragma GCC unroll 2
            for (size_t i = 1, end = HWY_MIN(own.n_, left) + 1; i < end; ++i) {
                const Shorts f = get(own.f_, i);
                const Shorts g = get(own.g_, i);
                put(own.loose(hn::Add(hn::Mul(keep, g), hn::Mul(take, f))), own.g_, i - 1);
                put(hn::IfThenElse(short_swaps, g, f), own.f_, i);
            }
            keep = hn::IfThenElse(short_swaps, first, keep);
        }
        hn::StoreU(hn::ShiftRight<1>(delta), signed_tag, degree);
    }

    Shorts prime_;
    Shorts reciprocal_;
    size_t n_;
    size_t width_;
    size_t largest_prime_;
    /// x^n modulo f.
    uint16_t* tail_;
    uint16_t* power_;
    uint16_t* f_;
    uint16_t* g_;
    uint16_t* frobenius_;
    uint16_t* step_;
};

inline constexpr size_t short_lanes = hn::MaxLanes(short_tag);

inline void start_frobenius(const PatternRing& ring, int16_t* repeated) {
    for (size_t at = 0; at < pattern_lanes; at += short_lanes) {
        const RingLanes own(ring, at);
        own.take_polynomial(ring.digits, ring.places);
        own.repeated_degree(repeated + at);
    }
    bool is_squarefree = false;
    for (size_t lane = 0; lane < pattern_lanes; ++lane) is_squarefree = is_squarefree || repeated[lane] == 0;
    for (size_t at = 0; at < pattern_lanes && is_squarefree; at += short_lanes) RingLanes(ring, at).prepare();
}

inline void count_roots(const PatternRing& ring, int16_t* roots) {
    for (size_t at = 0; at < pattern_lanes; at += short_lanes) RingLanes(ring, at).next_roots(roots + at);
}

}  // namespace
}  // namespace jordan
HWY_AFTER_NAMESPACE();
// NOLINTEND(modernize-avoid-c-arrays)
