// Sparse products, sweeps and vector operations with a prime in each lane. A part of vector_kernels.cpp.
#pragma once

#include "core/kernels/vector_math.hpp"

// NOLINTBEGIN(modernize-avoid-c-arrays): arrays of vectors live in registers
HWY_BEFORE_NAMESPACE();
namespace jordan {
namespace {

/// The vectors that hold one entry.
inline constexpr size_t parts = row_padding / lanes;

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

/// Gives `use` the sum over k in [first, end) of value k times the entry of x at place_of(k), below p in
/// modulus.
template <LaneValues Kind>
HWY_INLINE void sum_in_lanes(const double* values, const double* x, size_t first, size_t end,
                             const auto& place_of, LaneModuli moduli, const auto& use) {
    const auto add = [&](WideSum* sums, size_t k) JORDAN_INLINE {
        const double* const entry = x + place_of(k) * row_padding;
        for_lanes(moduli, [&](size_t part, size_t at, LaneModuli p) JORDAN_INLINE {
            sums[part].add(value_at<Kind>(values, k, at), load(entry + at), p);
        });
    };
    if (end - first <= WideSum::most_terms) {
        WideSum sums[parts];
        for (size_t k = first; k < end; ++k) add(sums, k);
        return for_lanes(moduli, [&](size_t part, size_t at, LaneModuli p)
                                     JORDAN_INLINE { use(sums[part].value(p), at, p); });
    }
    Vector totals[parts];
    for (Vector& total : totals) total = hn::Zero(tag);
    for (size_t k = first; k < end;) {
        WideSum even[parts];
        WideSum odd[parts];
        const size_t stop = HWY_MIN(end, k + 2 * WideSum::most_terms);
        for (; k + 1 < stop; k += 2) {
            add(even, k);
            add(odd, k + 1);
        }
        if (k < stop) add(even, k++);
        for_lanes(moduli, [&](size_t part, size_t /*at*/, LaneModuli p) JORDAN_INLINE {
            totals[part] =
                reduced(hn::Add(totals[part], hn::Add(even[part].value(p), odd[part].value(p))), p);
        });
    }
    for_lanes(moduli, [&](size_t part, size_t at, LaneModuli p) JORDAN_INLINE { use(totals[part], at, p); });
}

/// The same where no sum leaves the doubles. It is not reduced.
HWY_INLINE void plain_sum_in_lanes(const LaneProduct& job, size_t first, size_t end, LaneModuli moduli,
                                   const auto& use) {
    Vector even[parts];
    Vector odd[parts];
    for (size_t part = 0; part < parts; ++part) even[part] = odd[part] = hn::Zero(tag);
    const auto add = [&](Vector* sums, size_t k) JORDAN_INLINE {
        const double* const entry = job.x + job.indices[k] * row_padding;
        for_lanes(moduli, [&](size_t part, size_t at, LaneModuli /*p*/) JORDAN_INLINE {
            sums[part] = hn::MulAdd(all(job.values[k]), load(entry + at), sums[part]);
        });
    };
    for (; first + 1 < end; first += 2) {
        add(even, first);
        add(odd, first + 1);
    }
    if (first < end) add(even, first);
    for_lanes(moduli, [&](size_t part, size_t at, LaneModuli p)
                          JORDAN_INLINE { use(hn::Add(even[part], odd[part]), at, p); });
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

template <LaneValues Kind>
HWY_NOINLINE void multiply_rows_in_lanes(const LaneProduct job, const LocalModuli moduli) {
    for (size_t i = 0; i < job.order; ++i) {
        const auto put = [&](Vector sum, size_t at, LaneModuli p) JORDAN_INLINE {
            if (Kind == LaneValues::small) sum = reduced(sum, p);
            if (Kind == LaneValues::small && job.scales != nullptr)
                sum = reduced(times(sum, load(job.scales + i * row_padding + at), p), p);
            store(sum, job.y + i * row_padding + at);
        };
        if constexpr (Kind == LaneValues::small) {
            plain_sum_in_lanes(job, job.starts[i], job.starts[i + 1], moduli, put);
        } else {
            sum_in_lanes<Kind>(
                job.values, job.x, job.starts[i], job.starts[i + 1],
                [&](size_t k) JORDAN_INLINE { return job.indices[k]; }, moduli, put);
        }
    }
}

inline void multiply_lanes(const LaneProduct& job, LaneModuli moduli) {
    switch (job.kind) {
        case LaneValues::small: return multiply_rows_in_lanes<LaneValues::small>(job, LocalModuli(moduli));
        case LaneValues::wide: return multiply_rows_in_lanes<LaneValues::wide>(job, LocalModuli(moduli));
        case LaneValues::residues:
            return multiply_rows_in_lanes<LaneValues::residues>(job, LocalModuli(moduli));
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
    const auto place = [](size_t k) JORDAN_INLINE { return k; };
    const auto put = [&](Vector sum, size_t at, LaneModuli p)
                         JORDAN_INLINE { store(reduced(sum, p), result + at); };
    kind == LaneValues::residues ? sum_in_lanes<LaneValues::residues>(x, y, 0, order, place, moduli, put)
                                 : sum_in_lanes<LaneValues::wide>(x, y, 0, order, place, moduli, put);
}

}  // namespace
}  // namespace jordan
HWY_AFTER_NAMESPACE();
// NOLINTEND(modernize-avoid-c-arrays)
