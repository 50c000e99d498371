// What the kernels share. Only vector_kernels.cpp includes this, once for each instruction set.
#pragma once

// Vectors of a length that is unknown to the compiler cannot be members of arrays. Such processors use NEON,
// or none.
#define HWY_DISABLED_TARGETS (HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
#include <hwy/highway.h>

#include "core/kernels/kernels.hpp"

// NOLINTBEGIN(modernize-avoid-c-arrays): arrays of vectors live in registers
HWY_BEFORE_NAMESPACE();
namespace jordan {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<double, row_padding>;
using Vector = hn::Vec<Tag>;
inline constexpr Tag tag;
inline constexpr size_t lanes = hn::MaxLanes(tag);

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

HWY_INLINE Vector reduced(Vector x, Modulus p) {
    return hn::NegMulAdd(nearest_quotient(x, all(p.inverse)), all(p.prime), x);
}

HWY_INLINE Vector reduced(Vector x, LaneModuli p) {
    return hn::NegMulAdd(nearest_quotient(x, load(p.inverses)), load(p.primes), x);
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

// Products are below 2^46, so this many can be added before a reduction.
inline constexpr size_t terms_in_a_sum = 64;

}  // namespace
}  // namespace jordan
HWY_AFTER_NAMESPACE();
// NOLINTEND(modernize-avoid-c-arrays)
