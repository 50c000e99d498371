// Sparse products, sweeps and vector operations with a prime in each lane. A part of vector_kernels.cpp.
#pragma once

#include "core/kernels/vector_math.hpp"

// NOLINTBEGIN(modernize-avoid-c-arrays): arrays of vectors live in registers
HWY_BEFORE_NAMESPACE();
namespace jordan {
namespace {

/// Calls body(offset, moduli) for each vector's worth of the primes.
HWY_INLINE void for_lanes(LaneModuli p, auto&& body) {
    for (size_t at = 0; at < row_padding; at += lanes) body(at, LaneModuli{p.primes + at, p.inverses + at});
}

template <bool HasResidues>
HWY_INLINE void multiply_rows_in_lanes(const LaneProduct job, LaneModuli moduli) {
    for (size_t i = 0; i < job.order; ++i) {
        for_lanes(
            moduli, [&](size_t at, LaneModuli p) __attribute__((always_inline)) {
                const auto term = [&](size_t k, Vector sum) __attribute__((always_inline)) {
                    const Vector x = load(job.x + job.indices[k] * row_padding + at);
                    return HasResidues ? hn::Add(sum, times(load(job.values + k * row_padding + at), x, p))
                                       : hn::MulAdd(all(job.values[k]), x, sum);
                };
                Vector even = hn::Zero(tag);
                Vector odd = even;
                size_t k = job.starts[i];
                const size_t end = job.starts[i + 1];
                for (; k + 1 < end; k += 2) {
                    even = term(k, even);
                    odd = term(k + 1, odd);
                }
                if (k < end) even = term(k, even);
                Vector sum = reduced(hn::Add(even, odd), p);
                if (job.scales != nullptr)
                    sum = reduced(times(sum, load(job.scales + i * row_padding + at), p), p);
                store(sum, job.y + i * row_padding + at);
            });
    }
}

inline void multiply_lanes(const LaneProduct& job, LaneModuli moduli) {
    job.has_residues ? multiply_rows_in_lanes<true>(job, moduli) : multiply_rows_in_lanes<false>(job, moduli);
}

inline void sweep_lanes(const LaneSweep& sweep, LaneModuli moduli) {
    for_lanes(moduli, [job = sweep](size_t at, LaneModuli p) {
        for (size_t step = 0; step < job.pivots; ++step) {
            const size_t k = job.backwards ? job.pivots - 1 - step : step;
            double* const own = job.x + job.places[k] * row_padding + at;
            Vector multiple = load(own);
            if (hn::AllTrue(tag, hn::Eq(multiple, hn::Zero(tag)))) continue;
            if (job.scales != nullptr)
                multiple = reduced(times(multiple, load(job.scales + k * row_padding + at), p), p);
            store(multiple, own);
            for (size_t i = job.starts[k], end = job.starts[k + 1]; i < end; ++i) {
                double* const other = job.x + job.indices[i] * row_padding + at;
                store(
                    reduced(hn::Sub(load(other), times(multiple, load(job.values + i * row_padding + at), p)),
                            p),
                    other);
            }
        }
    });
}

inline void add_multiple_lanes(double* y, const double* x, const double* c, size_t order, LaneModuli moduli) {
    for_lanes(moduli, [&](size_t at, LaneModuli p) {
        const Vector factor = load(c + at);
        for (size_t i = at; i < order * row_padding; i += row_padding)
            store(reduced(hn::Add(load(y + i), times(load(x + i), factor, p)), p), y + i);
    });
}

inline void dot_lanes(double* result, const double* x, const double* y, size_t order, LaneModuli moduli) {
    for_lanes(moduli, [&](size_t at, LaneModuli p) {
        Vector sum = hn::Zero(tag);
        for (size_t i = at; i < order * row_padding; sum = reduced(sum, p)) {
            const size_t end = HWY_MIN(order * row_padding, i + terms_in_a_sum * row_padding);
            for (; i < end; i += row_padding) sum = hn::Add(sum, times(load(x + i), load(y + i), p));
        }
        store(sum, result + at);
    });
}

}  // namespace
}  // namespace jordan
HWY_AFTER_NAMESPACE();
// NOLINTEND(modernize-avoid-c-arrays)
