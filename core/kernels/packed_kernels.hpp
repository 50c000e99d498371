// Sums of rows of digits modulo a prime, as packed_rows.hpp lays them out, and products of polynomials over
// GF(2). A part of vector_kernels.cpp. A strip of the sum stays in registers while the rows pass.
#pragma once

#include "core/kernels/vector_math.hpp"

// NOLINTBEGIN(modernize-avoid-c-arrays): arrays of vectors live in registers
HWY_BEFORE_NAMESPACE();
namespace jordan {
namespace {

// A slab has 32 bytes.
using WordTag = hn::CappedTag<uint64_t, 4>;
using WordVector = hn::Vec<WordTag>;
inline constexpr WordTag word_tag;
inline constexpr size_t word_lanes = hn::MaxLanes(word_tag);

/// Covers the words with calls of `Strip::add<count>`, for `count` steps of `Strip::step` words, the most
/// first.
template <class Strip, size_t Count = Strip::most>
HWY_INLINE void in_strips(const DigitSum& job, size_t at = 0) {
    for (; at + Count * Strip::step <= job.words; at += Count * Strip::step)
        Strip::template add<Count>(job, at);
    if constexpr (Count > 1) in_strips<Strip, Count / 2>(job, at);
}

struct BitStrip {
    static constexpr size_t most = 8;
    static constexpr size_t step = word_lanes;

    template <size_t Count>
    static HWY_INLINE void add(const DigitSum& job, size_t at) {
        WordVector sums[Count];
        unrolled<Count>([&](size_t i)
                            JORDAN_INLINE { sums[i] = hn::LoadU(word_tag, job.y + at + i * step); });
        for (size_t k = 0; k < job.terms; ++k) {
            const uint64_t* const x = job.rows[k] + job.offset + at;
            unrolled<Count>([&](size_t i) JORDAN_INLINE {
                sums[i] = hn::Xor(sums[i], hn::LoadU(word_tag, x + i * step));
            });
        }
        unrolled<Count>([&](size_t i)
                            JORDAN_INLINE { hn::StoreU(sums[i], word_tag, job.y + at + i * step); });
    }
};

/// Twice a row is that row with its 1s and 2s exchanged.
struct TritStrip {
    static constexpr size_t most = word_lanes;
    static constexpr size_t step = 8;

    template <size_t Count>
    static HWY_INLINE void add(const DigitSum& job, size_t at) {
        constexpr size_t vectors = Count * 4 / word_lanes;
        const auto place = [at](size_t i)
                               JORDAN_INLINE { return at + i * word_lanes / 4 * step + i * word_lanes % 4; };
        WordVector ones[vectors];
        WordVector twos[vectors];
        unrolled<vectors>([&](size_t i) JORDAN_INLINE {
            ones[i] = hn::LoadU(word_tag, job.y + place(i));
            twos[i] = hn::LoadU(word_tag, job.y + place(i) + 4);
        });
        for (size_t k = 0; k < job.terms; ++k) {
            const uint64_t* const x_ones = job.rows[k] + job.offset + 4 * (job.factors[k] - 1);
            const uint64_t* const x_twos = job.rows[k] + job.offset + 4 * (2 - job.factors[k]);
            unrolled<vectors>([&](size_t i) JORDAN_INLINE {
                const WordVector one = hn::LoadU(word_tag, x_ones + place(i));
                const WordVector two = hn::LoadU(word_tag, x_twos + place(i));
                const WordVector mixed = hn::Xor(hn::Or(ones[i], two), hn::Or(twos[i], one));
                const WordVector next = hn::Xor(hn::Or(twos[i], two), mixed);
                twos[i] = hn::Xor(hn::Or(ones[i], one), mixed);
                ones[i] = next;
            });
        }
        unrolled<vectors>([&](size_t i) JORDAN_INLINE {
            hn::StoreU(ones[i], word_tag, job.y + place(i));
            hn::StoreU(twos[i], word_tag, job.y + place(i) + 4);
        });
    }
};

/// x / 2^64 + y modulo an odd prime, by Montgomery's reduction, for x below 2^64 p.
HWY_INLINE uint64_t montgomery_sum(__uint128_t x, uint64_t y, const DigitSum& job) {
    const auto high = static_cast<uint64_t>(x >> 64);
    const auto taken = static_cast<uint64_t>(
        static_cast<__uint128_t>(static_cast<uint64_t>(x) * job.inverse) * job.prime >> 64);
    const uint64_t sum = high - taken + (high < taken ? job.prime : 0) + y;
    return HWY_MIN(sum, sum - job.prime);
}

#if HWY_TARGET == HWY_SCALAR || HWY_TARGET == HWY_EMU128

inline void add_bytes(const DigitSum& job) {
    for (size_t at = 0; at < job.words; at += 4) {
        auto* const y = reinterpret_cast<uint8_t*>(job.y + at);
        uint32_t sums[32] = {};
        for (size_t k = 0; k < job.terms; ++k) {
            const auto* const x = reinterpret_cast<const uint8_t*>(job.rows[k] + job.offset + at);
            for (size_t j = 0; j < 32; ++j)
                sums[j] += static_cast<uint16_t>(static_cast<uint8_t>(job.factors[k]) * x[j]);
        }
        for (size_t j = 0; j < 32; ++j) y[j] = (y[j] + sums[j]) % static_cast<uint32_t>(job.prime);
    }
}

inline void add_words(const DigitSum& job) {
    for (size_t at = 0; at < job.words; ++at) {
        __uint128_t sum = 0;
        for (size_t k = 0; k < job.terms; ++k) {
            const uint64_t x = job.rows[k][job.offset + at];
            sum += static_cast<__uint128_t>(x & 0x7FFFFFFF) * job.factors[k] +
                   static_cast<__uint128_t>(x >> 31) * job.high_factors[k];
        }
        job.y[at] = montgomery_sum(sum, job.y[at], job);
    }
}

#else

using ByteTag = hn::Repartition<uint8_t, WordTag>;
using PairTag = hn::Repartition<uint16_t, WordTag>;

/// Below 16 a multiple is one shuffle of bytes, and a byte holds a sum of 20.
struct NibbleStrip {
    static constexpr size_t most = 8;
    static constexpr size_t step = word_lanes;

    template <size_t Count>
    static HWY_INLINE void add(const DigitSum& job, size_t at) {
        const ByteTag bytes;
        const auto get = [&](const uint64_t* from)
                             JORDAN_INLINE { return hn::BitCast(bytes, hn::LoadU(word_tag, from)); };
        const auto multiples = [&](uint64_t factor) JORDAN_INLINE {
            return hn::LoadDup128(bytes, job.multiples + 16 * factor);
        };
        const auto prime = hn::Set(bytes, job.prime);
        hn::Vec<ByteTag> sums[Count];
        unrolled<Count>([&](size_t i) JORDAN_INLINE { sums[i] = get(job.y + at + i * step); });
        for (size_t k = 0; k < job.terms;) {
            for (const size_t end = HWY_MIN(job.terms, k + 20); k < end; ++k) {
                const uint64_t* const x = job.rows[k] + job.offset + at;
                const auto table = multiples(job.factors[k]);
                unrolled<Count>([&](size_t i) JORDAN_INLINE {
                    sums[i] = hn::Add(sums[i], hn::TableLookupBytes(table, get(x + i * step)));
                });
            }
            unrolled<Count>([&](size_t i) JORDAN_INLINE {
                const auto sum =
                    hn::Add(hn::TableLookupBytes(multiples(1), hn::And(sums[i], hn::Set(bytes, 15))),
                            hn::TableLookupBytes(multiples(16), hn::ShiftRight<4>(sums[i])));
                sums[i] = hn::Min(sum, hn::Sub(sum, prime));
            });
        }
        unrolled<Count>([&](size_t i) JORDAN_INLINE {
            hn::StoreU(hn::BitCast(word_tag, sums[i]), word_tag, job.y + at + i * step);
        });
    }
};

/// Even and odd bytes go to lanes of 16 bits. After Shoup, c x less p times the top half of x (2^16 c / p) is
/// below 2 p.
struct ByteStrip {
    static constexpr size_t most = 2;
    static constexpr size_t step = word_lanes;

    template <size_t Count>
    static HWY_INLINE void add(const DigitSum& job, size_t at) {
        const PairTag pairs;
        const auto get = [&](const uint64_t* from, size_t i) JORDAN_INLINE {
            const auto both = hn::BitCast(pairs, hn::LoadU(word_tag, from + i / 2 * step));
            return i % 2 == 0 ? hn::And(both, hn::Set(pairs, 0xFF)) : hn::ShiftRight<8>(both);
        };
        hn::Vec<PairTag> sums[2 * Count];
        hn::Vec<PairTag> quotients[2 * Count];
        unrolled<2 * Count>([&](size_t i) JORDAN_INLINE {
            sums[i] = get(job.y + at, i);
            quotients[i] = hn::Zero(pairs);
        });
        for (size_t k = 0; k < job.terms; ++k) {
            const auto factor = hn::Set(pairs, job.factors[k]);
            const auto share = hn::Set(pairs, job.high_factors[k]);
            unrolled<2 * Count>([&](size_t i) JORDAN_INLINE {
                const auto x = get(job.rows[k] + job.offset + at, i);
                sums[i] = hn::Add(sums[i], hn::Mul(x, factor));
                quotients[i] = hn::Add(quotients[i], hn::MulHigh(x, share));
            });
        }
        const auto prime = hn::Set(pairs, job.prime);
        unrolled<2 * Count>([&](size_t i) JORDAN_INLINE {
            auto sum = hn::Sub(sums[i], hn::Mul(quotients[i], prime));
            sum = hn::Sub(sum, hn::Mul(hn::MulHigh(sum, hn::Set(pairs, job.inverse)), prime));
            sums[i] = hn::Min(sum, hn::Sub(sum, prime));
        });
        unrolled<Count>([&](size_t i) JORDAN_INLINE {
            hn::StoreU(hn::BitCast(word_tag, hn::Or(sums[2 * i], hn::ShiftLeft<8>(sums[2 * i + 1]))),
                       word_tag, job.y + at + i * step);
        });
    }
};

/// A digit is one or two halves of 31 bits, and their factors are cut into limbs of 21. So the sums need no
/// carries.
template <size_t Halves>
struct WordStrip {
    static constexpr size_t most = 4 / Halves;
    static constexpr size_t step = word_lanes;

    template <size_t Count>
    static HWY_INLINE void add(const DigitSum& job, size_t at) {
        constexpr size_t limbs = Halves + 1;
        const hn::Repartition<uint32_t, WordTag> halves;
        WordVector sums[Count * limbs];
        unrolled<Count * limbs>([&](size_t i) JORDAN_INLINE { sums[i] = hn::Zero(word_tag); });
        for (size_t k = 0; k < job.terms; ++k) {
            unrolled<Halves>([&](size_t half) JORDAN_INLINE {
                const WordVector factor = hn::Set(word_tag, half == 0 ? job.factors[k] : job.high_factors[k]);
                const WordVector mask = hn::Set(word_tag, (1 << 21) - 1);
                const WordVector cut[3]{hn::And(factor, mask), hn::And(hn::ShiftRight<21>(factor), mask),
                                        hn::ShiftRight<42>(factor)};
                unrolled<Count>([&](size_t i) JORDAN_INLINE {
                    WordVector x = hn::LoadU(word_tag, job.rows[k] + job.offset + at + i * step);
                    if (Halves == 2)
                        x = half == 0 ? hn::And(x, hn::Set(word_tag, 0x7FFFFFFF)) : hn::ShiftRight<31>(x);
                    unrolled<limbs>([&](size_t limb) JORDAN_INLINE {
                        WordVector& sum = sums[i * limbs + limb];
                        sum =
                            hn::Add(sum, hn::MulEven(hn::BitCast(halves, x), hn::BitCast(halves, cut[limb])));
                    });
                });
            });
        }
        uint64_t parts_of_sums[limbs][Count * step];
        unrolled<Count * limbs>([&](size_t i) JORDAN_INLINE {
            hn::StoreU(sums[i], word_tag, parts_of_sums[i % limbs] + i / limbs * step);
        });
        for (size_t j = 0; j < Count * step; ++j) {
            __uint128_t sum = 0;
            unrolled<limbs>([&](size_t limb) JORDAN_INLINE {
                sum += static_cast<__uint128_t>(parts_of_sums[limb][j]) << 21 * limb;
            });
            job.y[at + j] = montgomery_sum(sum, job.y[at + j], job);
        }
    }
};

inline void add_bytes(const DigitSum& job) {
    job.prime < 16 ? in_strips<NibbleStrip>(job) : in_strips<ByteStrip>(job);
}

inline void add_words(const DigitSum& job) {
    job.prime >> 31 == 0 ? in_strips<WordStrip<1> >(job) : in_strips<WordStrip<2> >(job);
}

#endif

inline void add_digits(const DigitSum& given) {
    // A copy, which no store can change.
    const DigitSum job = given;
    job.prime == 2    ? in_strips<BitStrip>(job)
    : job.prime == 3  ? in_strips<TritStrip>(job)
    : job.prime < 256 ? add_bytes(job)
                      : add_words(job);
}

inline void multiply_carryless(uint64_t* product, const uint64_t* a, const uint64_t* b, size_t words) {
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX2
    // By pairs of words, each product with Karatsuba's three.
    const hn::Full128<uint64_t> pair;
    const size_t pairs = words / 2;
    const auto folded = [&](auto x) JORDAN_INLINE { return hn::Xor(x, hn::Shuffle01(x)); };
    auto carried = hn::Zero(pair);
    for (size_t k = 0; k + 1 < 2 * pairs; ++k) {
        auto low = hn::Zero(pair);
        auto middle = low;
        auto high = low;
        for (size_t i = k < pairs ? 0 : k + 1 - pairs; i <= HWY_MIN(k, pairs - 1); ++i) {
            const auto x = hn::LoadU(pair, a + 2 * i);
            const auto y = hn::LoadU(pair, b + 2 * (k - i));
            low = hn::Xor(low, hn::CLMulLower(x, y));
            high = hn::Xor(high, hn::CLMulUpper(x, y));
            middle = hn::Xor(middle, hn::CLMulLower(folded(x), folded(y)));
        }
        middle = hn::Xor(middle, hn::Xor(low, high));
        hn::StoreU(hn::Xor(carried, hn::Xor(low, hn::ShiftLeftLanes<1>(pair, middle))), pair,
                   product + 2 * k);
        carried = hn::Xor(high, hn::ShiftRightLanes<1>(pair, middle));
    }
    hn::StoreU(carried, pair, product + 2 * words - 2);
#else
    for (size_t k = 0; k < 2 * words; ++k) product[k] = 0;
    for (size_t i = 0; i < words; ++i) {
        __uint128_t multiples[16] = {};
        for (size_t k = 1; k < 16; ++k) multiples[k] = multiples[k / 2] << 1 ^ (k % 2 == 0 ? 0 : a[i]);
        for (size_t j = 0; j < words; ++j) {
            __uint128_t own = 0;
            for (int bit = 60; bit >= 0; bit -= 4) own = own << 4 ^ multiples[b[j] >> bit & 15];
            product[i + j] ^= static_cast<uint64_t>(own);
            product[i + j + 1] ^= static_cast<uint64_t>(own >> 64);
        }
    }
#endif
}

}  // namespace
}  // namespace jordan
HWY_AFTER_NAMESPACE();
// NOLINTEND(modernize-avoid-c-arrays)
