// Sparse products, sweeps and vector operations with a prime in each lane. A part of vector_kernels.cpp.
#pragma once

#include <type_traits>

#include "core/kernels/vector_math.hpp"

// NOLINTBEGIN(modernize-avoid-c-arrays): arrays of vectors live in registers
HWY_BEFORE_NAMESPACE();
namespace jordan {
namespace {

/// The vectors that hold one entry.
inline constexpr size_t parts = row_padding / lanes;

/// Rows of up to this length have loops of their own, which know it.
inline constexpr size_t longest_unrolled_row = 6;

/// Calls body(part, offset, moduli) for each of them.
HWY_INLINE void for_lanes(LaneModuli p, auto&& body) {
#pragma GCC unroll 8
    for (size_t part = 0; part < parts; ++part)
        body(part, part * lanes, LaneModuli{p.primes + part * lanes, p.inverses + part * lanes});
}

template <LaneValues Kind>
HWY_INLINE Vector value_at(const double* values, size_t index, size_t at) {
    return Kind == LaneValues::residues ? load(values + index * row_padding + at) : all(values[index]);
}

/// A sum of products that never leaves the doubles. Its value is not reduced.
class PlainSum {
public:
    HWY_INLINE void add(Vector a, Vector b, LaneModuli /*p*/) { sum_ = hn::MulAdd(a, b, sum_); }
    HWY_INLINE Vector value(LaneModuli /*p*/) const { return sum_; }

private:
    Vector sum_ = all(-0.0);
};

/// Gives `use` the sum of value k times the residues at entry(k), for k below `count`. It is below p in
/// modulus, but for small values.
template <LaneValues Kind>
HWY_INLINE void sum_in_lanes(const double* values, const auto& entry, size_t count, LaneModuli moduli,
                             const auto& use) {
    using Sum = std::conditional_t<Kind == LaneValues::small, PlainSum, WideSum>;
    const auto add = [&](Sum* sums, size_t k) JORDAN_INLINE {
        for_lanes(moduli, [&](size_t part, size_t at, LaneModuli p) JORDAN_INLINE {
            sums[part].add(value_at<Kind>(values, k, at), load(entry(k) + at), p);
        });
    };
    if (count <= (Kind == LaneValues::small ? longest_unrolled_row : WideSum::most_terms)) {
        Sum sums[parts];
#pragma GCC unroll 6
        for (size_t k = 0; k < count; ++k) add(sums, k);
        return for_lanes(moduli, [&](size_t part, size_t at, LaneModuli p)
                                     JORDAN_INLINE { use(sums[part].value(p), at, p); });
    }
    // Two sums at a time, as each step waits for the one before it.
    Vector totals[parts];
    for (Vector& total : totals) total = hn::Zero(tag);
    for (size_t k = 0; k < count;) {
        Sum even[parts];
        Sum odd[parts];
        const size_t stop = Kind == LaneValues::small ? count : HWY_MIN(count, k + 2 * WideSum::most_terms);
        for (; k + 1 < stop; k += 2) {
            add(even, k);
            add(odd, k + 1);
        }
        if (k < stop) add(even, k++);
        for_lanes(moduli, [&](size_t part, size_t /*at*/, LaneModuli p) JORDAN_INLINE {
            totals[part] = hn::Add(totals[part], hn::Add(even[part].value(p), odd[part].value(p)));
            if (Kind != LaneValues::small) totals[part] = reduced(totals[part], p);
        });
    }
    for_lanes(moduli, [&](size_t part, size_t at, LaneModuli p) JORDAN_INLINE { use(totals[part], at, p); });
}

/// On the stack, where no store can change them, they stay in registers.
struct LocalModuli {
    explicit LocalModuli(LaneModuli p) {
        __builtin_memcpy(primes, p.primes, sizeof primes);
        __builtin_memcpy(inverses, p.inverses, sizeof inverses);
    }
    operator LaneModuli() const { return {primes, inverses}; }

    double primes[row_padding];
    double inverses[row_padding];
};

/// From row i on, while the rows have this length; or all the rest, beyond the longest. Gives the next row.
template <LaneValues Kind, size_t Length>
HWY_NOINLINE size_t multiply_rows_of_length(const LaneProduct& given, LaneModuli given_moduli, size_t i) {
    constexpr bool is_any = Length > longest_unrolled_row;
    const LaneProduct job = given;
    const LocalModuli moduli(given_moduli);
    for (size_t first = job.starts[i]; i < job.order && (is_any || job.starts[i + 1] == first + Length);
         ++i) {
        const size_t end = is_any ? job.starts[i + 1] : first + Length;
        const auto put = [&](Vector sum, size_t at, LaneModuli p) JORDAN_INLINE {
            if (Kind == LaneValues::small) sum = reduced(sum, p);
            if (Kind == LaneValues::small && job.scales != nullptr)
                sum = reduced(times(sum, load(job.scales + i * row_padding + at), p), p);
            store(sum, job.y + i * row_padding + at);
        };
        const uint32_t* const offsets = job.offsets + first;
        const auto entry = [&](size_t k) JORDAN_INLINE { return job.x + offsets[k]; };
        const double* const values = job.values + first * (Kind == LaneValues::residues ? row_padding : 1);
        sum_in_lanes<Kind>(values, entry, is_any ? end - first : Length, moduli, put);
        first = end;
    }
    return i;
}

template <LaneValues Kind, size_t Length = 1>
HWY_INLINE void multiply_rows_in_lanes(const LaneProduct& job, LaneModuli moduli, size_t first = 0) {
    first = multiply_rows_of_length<Kind, Length>(job, moduli, first);
    if constexpr (Length <= longest_unrolled_row)
        multiply_rows_in_lanes<Kind, Length + 1>(job, moduli, first);
}

inline void multiply_lanes(const LaneProduct& job, LaneModuli moduli) {
    switch (job.kind) {
        case LaneValues::small: return multiply_rows_in_lanes<LaneValues::small>(job, moduli);
        case LaneValues::wide: return multiply_rows_in_lanes<LaneValues::wide>(job, moduli);
        case LaneValues::residues: return multiply_rows_in_lanes<LaneValues::residues>(job, moduli);
    }
}

inline void sweep_lanes(const LaneSweep& sweep, LaneModuli given) {
    const LaneSweep job = sweep;
    const LocalModuli moduli(given);
    for (size_t step = 0; step < job.pivots; ++step) {
        const size_t k = job.backwards ? job.pivots - 1 - step : step;
        double* const own = job.x + job.places[k] * row_padding;
        Vector multiples[parts];
        Vector size = hn::Zero(tag);
        for (size_t part = 0; part < parts; ++part)
            size = hn::Add(size, hn::Abs(multiples[part] = load(own + part * lanes)));
        if (hn::AllTrue(tag, hn::Eq(size, hn::Zero(tag)))) continue;
        for_lanes(moduli, [&](size_t part, size_t at, LaneModuli p) JORDAN_INLINE {
            if (job.scales != nullptr)
                multiples[part] =
                    reduced(times(multiples[part], load(job.scales + k * row_padding + at), p), p);
            store(multiples[part], own + at);
            multiples[part] = hn::Neg(multiples[part]);
        });
        for (size_t i = job.starts[k], end = job.starts[k + 1]; i < end; ++i) {
            double* const other = job.x + job.indices[i] * row_padding;
            for_lanes(moduli, [&](size_t part, size_t at, LaneModuli p) JORDAN_INLINE {
                store(plus_product(load(other + at), multiples[part], load(job.values + i * row_padding + at),
                                   p),
                      other + at);
            });
        }
    }
}

inline void add_multiple_lanes(double* y, const double* x, const double* c, size_t order, LaneModuli given) {
    const LocalModuli moduli(given);
    Vector factors[parts];
    for (size_t part = 0; part < parts; ++part) factors[part] = load(c + part * lanes);
    for (size_t i = 0; i < order; ++i, y += row_padding) {
        for_lanes(moduli, [&](size_t part, size_t at, LaneModuli p) JORDAN_INLINE {
            store(reduced(plus_product(load(y + at), all(x[i]), factors[part], p), p), y + at);
        });
    }
}

inline void dot_lanes(double* result, const double* x, LaneValues kind, const double* y, size_t order,
                      LaneModuli moduli) {
    const auto entry = [y](size_t k) JORDAN_INLINE { return y + k * row_padding; };
    const auto put = [&](Vector sum, size_t at, LaneModuli p)
                         JORDAN_INLINE { store(reduced(sum, p), result + at); };
    kind == LaneValues::residues ? sum_in_lanes<LaneValues::residues>(x, entry, order, moduli, put)
                                 : sum_in_lanes<LaneValues::wide>(x, entry, order, moduli, put);
}

// With s and t the moments of P, and s' and t' those of Q, the next is (s s' x + s t' - s' t) P - s^2 Q.
inline void orthogonalize_lanes(const LaneOrthogonals& given, LaneModuli given_moduli) {
    const LaneOrthogonals job = given;
    const LocalModuli moduli(given_moduli);
    Vector of_shifted[parts];
    Vector of_newer[parts];
    Vector of_older[parts];
    for_lanes(moduli, [&](size_t part, size_t at, LaneModuli p) JORDAN_INLINE {
        const Vector s = load(job.newer_moments + at);
        const Vector older_s = load(job.older_moments + at);
        of_shifted[part] = reduced(times(s, older_s, p), p);
        of_newer[part] = reduced(hn::Sub(times(s, load(job.older_moments + row_padding + at), p),
                                         times(older_s, load(job.newer_moments + row_padding + at), p)),
                                 p);
        of_older[part] = reduced(times(hn::Neg(s), s, p), p);
    });
    for (size_t i = 0; i < job.length * row_padding; i += row_padding) {
        for_lanes(moduli, [&](size_t part, size_t at, LaneModuli p) JORDAN_INLINE {
            WideSum sum;
            sum.add(of_shifted[part], load(job.newer + i + at - row_padding), p);
            sum.add(of_newer[part], load(job.newer + i + at), p);
            sum.add(of_older[part], load(job.older + i + at), p);
            store(sum.value(p), job.older + i + at);
        });
    }
}

}  // namespace
}  // namespace jordan
HWY_AFTER_NAMESPACE();
// NOLINTEND(modernize-avoid-c-arrays)
