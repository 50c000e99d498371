// What the kernels share. Only vector_kernels.cpp includes this, once for each instruction set.
#pragma once

// Vectors of a length that is unknown to the compiler cannot be members of arrays. Such processors use NEON,
// or none.
#define HWY_DISABLED_TARGETS (HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
#include <hwy/highway.h>

#include "core/kernels/kernels.hpp"

#define JORDAN_INLINE __attribute__((always_inline))

// NOLINTBEGIN(modernize-avoid-c-arrays): arrays of vectors live in registers
HWY_BEFORE_NAMESPACE();
namespace jordan {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<double, row_padding>;
using Vector = hn::Vec<Tag>;
inline constexpr Tag tag;
inline constexpr size_t lanes = hn::MaxLanes(tag);

template <size_t Count>
HWY_INLINE void unrolled(auto&& body) {
#pragma GCC unroll 16
    for (size_t i = 0; i < Count; ++i) body(i);
}

HWY_INLINE Vector load(const double* from) {
    return hn::LoadU(tag, from);
}
HWY_INLINE void store(Vector value, double* to) {
    hn::StoreU(value, tag, to);
}
HWY_INLINE Vector all(double value) {
    return hn::Set(tag, value);
}

// Adding and taking away 1.5 * 2^52 rounds to the nearest integer.
inline constexpr double rounder = 0x1.8p52;

HWY_INLINE Vector nearest_quotient(Vector x, Vector inverse) {
    return hn::Sub(hn::MulAdd(x, inverse, all(rounder)), all(rounder));
}

HWY_INLINE Vector primes_of(Modulus p) {
    return all(p.prime);
}
HWY_INLINE Vector primes_of(LaneModuli p) {
    return load(p.primes);
}
HWY_INLINE Vector inverses_of(Modulus p) {
    return all(p.inverse);
}
HWY_INLINE Vector inverses_of(LaneModuli p) {
    return load(p.inverses);
}

template <class Moduli>
HWY_INLINE Vector reduced(Vector x, Moduli p) {
    return hn::NegMulAdd(nearest_quotient(x, inverses_of(p)), primes_of(p), x);
}

HWY_INLINE double reduced_scalar(double x, Modulus p) {
    return x - ((x * p.inverse + rounder) - rounder) * p.prime;
}

/// Congruent to a b and of modulus below p. The product wraps modulo 2^64, and the small difference is exact.
HWY_INLINE double times_scalar(double a, double b, Modulus p) {
    const auto word = [](double x) { return static_cast<uint64_t>(static_cast<int64_t>(x)); };
    const double quotient = (a * b * p.inverse + rounder) - rounder;
    return static_cast<double>(static_cast<int64_t>(word(a) * word(b) - word(quotient) * word(p.prime)));
}

[[maybe_unused]] HWY_INLINE Modulus in_lane(Modulus p, size_t /*lane*/) {
    return p;
}
[[maybe_unused]] HWY_INLINE Modulus in_lane(LaneModuli p, size_t lane) {
    return {p.primes[lane], p.inverses[lane]};
}

template <class Moduli>
HWY_INLINE Vector times(Vector a, Vector b, Moduli p) {
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX2
    // A fused multiply-add recovers what rounding took from the product.
    const Vector high = hn::Mul(a, b);
    return hn::Add(reduced(high, p), hn::MulSub(a, b, high));
#else
    double left[lanes];
    double right[lanes];
    store(a, left);
    store(b, right);
    for (size_t i = 0; i < lanes; ++i) left[i] = times_scalar(left[i], right[i], in_lane(p, i));
    return load(left);
#endif
}

/// y + a b, for |a| <= 0.6 * 2^46 and the others below p. Its modulus is at most 0.53 p, and within the usual
/// p/2 + 2 for a prime of 23 bits.
template <class Moduli>
HWY_INLINE Vector plus_product(Vector y, Vector a, Vector b, Moduli p) {
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX2
    const Vector sum = hn::MulAdd(a, b, y);
    const Vector high = hn::Mul(a, b);
    return hn::Add(hn::NegMulAdd(nearest_quotient(sum, inverses_of(p)), primes_of(p), high),
                   hn::Add(y, hn::MulSub(a, b, high)));
#else
    return reduced(hn::Add(y, times(a, b, p)), p);
#endif
}

/// A sum of up to `most_terms` products a b, with |a| <= 0.75 * 2^46 and |b| <= 0.75 p, that is reduced only
/// at its end. With a fused multiply-add a term takes four operations: `high_` starts so large that it keeps
/// only the top of each product, and `low_` collects what it drops.
class WideSum {
public:
    static constexpr size_t most_terms = 24;

    template <class Moduli>
    HWY_INLINE void add(Vector a, Vector b, [[maybe_unused]] Moduli p) {
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX2
        const Vector next = hn::MulAdd(a, b, high_);
        low_ = hn::Add(low_, hn::MulAdd(a, b, hn::Sub(high_, next)));
        high_ = next;
#else
        low_ = hn::Add(low_, times(a, b, p));
#endif
    }

    /// Congruent, and of modulus at most 0.75 p.
    template <class Moduli>
    HWY_INLINE Vector value(Moduli p) const {
        const Vector high = hn::Sub(high_, all(anchor));
        return hn::Add(
            hn::NegMulAdd(nearest_quotient(hn::Add(high, low_), inverses_of(p)), primes_of(p), high), low_);
    }

private:
    static constexpr double anchor = 0x1.8p97;

    Vector high_ = all(anchor);
    Vector low_ = all(-0.0);  // the zero that a compiler may leave out of a sum
};

}  // namespace
}  // namespace jordan
HWY_AFTER_NAMESPACE();
// NOLINTEND(modernize-avoid-c-arrays)
