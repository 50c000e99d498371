// The kernels that take a block sequence to its relations, and those to their determinant. All work modulo a
// 23-bit prime. Only vector_kernels.cpp includes this.
#pragma once

#include "core/kernels/vector_math.hpp"

// NOLINTBEGIN(modernize-avoid-c-arrays): arrays of vectors live in registers
HWY_BEFORE_NAMESPACE();
namespace jordan {
namespace {

template <size_t Rows, size_t Columns>
HWY_INLINE void over_tile(auto&& body) {
    unrolled<Rows * Columns>([&](size_t at) JORDAN_INLINE { body(at / Columns, at % Columns); });
}

HWY_INLINE Vector narrow_product(Vector a, Vector b, Modulus p) {
    return reduced(hn::Mul(a, b), p);
}

/// By Montgomery's trick and one power of Fermat's. `scratch` is as long as x. False if an entry is 0.
inline bool invert_each(double* x, double* scratch, size_t length, Modulus p) {
    Vector product = all(1);
    for (size_t i = 0; i < length; i += lanes) {
        store(product, scratch + i);
        product = narrow_product(product, load(x + i), p);
    }
    if (!hn::AllFalse(tag, hn::Eq(product, hn::Zero(tag)))) return false;
    Vector inverse = all(1);
    for (auto exponent = static_cast<uint64_t>(p.prime) - 2; exponent > 0; exponent /= 2) {
        if (exponent % 2 == 1) inverse = narrow_product(inverse, product, p);
        product = narrow_product(product, product, p);
    }
    for (size_t i = length; i > 0; i -= lanes) {
        const Vector own = load(x + i - lanes);
        store(narrow_product(inverse, load(scratch + i - lanes), p), x + i - lanes);
        inverse = narrow_product(inverse, own, p);
    }
    return true;
}

inline void recur(const Recurrence& job, Modulus p) {
    constexpr size_t vectors = 3;
    const size_t stride = job.stride;
    const size_t small_stride = job.small_stride;
    const auto each = [](auto&& body) JORDAN_INLINE { over_tile<block_multiple, vectors>(body); };
    for (size_t column = 0; column < job.length; column += vectors * lanes) {
        for (size_t row = 0; row < job.order; row += block_multiple) {
            Vector sums[block_multiple][vectors];
            const double* const first = job.first + row * stride + column;
            each([&](size_t r, size_t v) { sums[r][v] = load(first + r * stride + v * lanes); });
            for (size_t term = 0; term < 2; ++term) {
                const double* x = (term == 0 ? job.older_factor : job.newer_factor) + row * small_stride;
                const double* m = (term == 0 ? job.older : job.newer) + column;
                for (size_t left = job.order; left > 0; --left, ++x, m += stride) {
                    each([&](size_t r, size_t v) {
                        sums[r][v] = hn::NegMulAdd(all(x[r * small_stride]), load(m + v * lanes), sums[r][v]);
                    });
                }
            }
            double* const result = job.result + row * stride + column;
            each([&](size_t r, size_t v) { store(reduced(sums[r][v], p), result + r * stride + v * lanes); });
        }
    }
}

// Gauss and Jordan in place, with the divisions put off: row i stands for itself over divisors[i].
inline bool invert(double* rows, size_t order, size_t stride, Modulus p) {
    double divisors[widest_block];
    double factors[widest_block];
    for (size_t i = 0; i < stride; ++i) divisors[i] = 1;
    for (size_t k = 0; k < order; ++k) {
        double* const own = rows + k * stride;
        const double pivot = own[k];
        for (size_t i = 0; i < order; ++i) {
            factors[i] = rows[i * stride + k];
            rows[i * stride + k] = i == k ? divisors[k] : 0;
        }
        for (size_t i = 0; i < order; ++i) {
            double* const row = rows + i * stride;
            for (size_t j = 0; j < stride && i != k; j += lanes) {
                const Vector scaled = hn::Mul(load(row + j), all(pivot));
                store(reduced(hn::NegMulAdd(all(factors[i]), load(own + j), scaled), p), row + j);
            }
        }
        divisors[k] = 1;
        for (size_t i = 0; i < stride; i += lanes)
            store(narrow_product(load(divisors + i), all(pivot), p), divisors + i);
    }
    if (!invert_each(divisors, factors, stride, p)) return false;
    for (size_t i = 0; i < order; ++i) {
        for (double* at = rows + i * stride; at < rows + (i + 1) * stride; at += lanes)
            store(narrow_product(load(at), all(divisors[i]), p), at);
    }
    return true;
}

/// A square matrix whose entries are their values at `determinant_points` points.
struct MatrixAtPoints {
    double* entries;
    size_t order;

    HWY_INLINE double* operator()(size_t i, size_t j) const {
        return entries + (i * order + j) * determinant_stride;
    }

    /// The entries from (i, j) on lose their products over the pivots [first, end), a tile at a time.
    /// `finish` gets each with its point.
    template <size_t Rows, size_t Columns>
    HWY_INLINE void eliminate(size_t i, size_t j, size_t first, size_t end, auto&& finish) const {
        const auto each = [](auto&& body) JORDAN_INLINE { over_tile<Rows, Columns>(body); };
        const MatrixAtPoints a = *this;
        for (size_t x = 0; x < determinant_points; x += lanes) {
            Vector sums[Rows][Columns];
            each([&](size_t r, size_t c) JORDAN_INLINE { sums[r][c] = load(a(i + r, j + c) + x); });
            for (size_t k = first; k < end; ++k) {
                each([&](size_t r, size_t c) JORDAN_INLINE {
                    sums[r][c] = hn::NegMulAdd(load(a(i + r, k) + x), load(a(k, j + c) + x), sums[r][c]);
                });
            }
            each([&](size_t r, size_t c)
                     JORDAN_INLINE { store(finish(sums[r][c], x), a(i + r, j + c) + x); });
        }
    }

    /// The `block_multiple` rows and columns from k on lose all earlier pivots, by tiles, which spares the
    /// cache.
    HWY_INLINE void update_panel(size_t k) const {
        constexpr size_t rows = block_multiple;
        // Half the registers.
        constexpr size_t columns = lanes == 8 ? 4 : 2;
        const auto as_it_is = [](Vector sum, size_t /*point*/) JORDAN_INLINE { return sum; };
        for (size_t i = k; i < order; i += rows) {
            for (size_t j = k; j < (i == k ? order : k + rows); j += columns)
                eliminate<rows, columns>(i, j, 0, k, as_it_is);
        }
    }
};

// Crout's order, so that each entry is reduced once.
inline bool determinants(double* result, double* entries, size_t order, Modulus p) {
    const MatrixAtPoints a{entries, order};
    const auto as_residue = [p](Vector sum, size_t /*point*/) JORDAN_INLINE { return reduced(sum, p); };
    double scratch[determinant_points];
    for (size_t k = 0; k < order; ++k) {
        const size_t first = k - k % block_multiple;
        if (k == first && k > 0) a.update_panel(k);
        double* const pivots = a(k, k);
        for (size_t j = k; j < order; ++j) a.eliminate<1, 1>(k, j, first, k, as_residue);
        for (size_t x = 0; x < determinant_points; x += lanes)
            store(narrow_product(k == 0 ? all(1) : load(result + x), load(pivots + x), p), result + x);
        if (k + 1 < order && !invert_each(pivots, scratch, determinant_points, p)) return false;
        const auto over_pivot = [p, pivots](Vector sum, size_t point) JORDAN_INLINE {
            return narrow_product(reduced(sum, p), load(pivots + point), p);
        };
        for (size_t i = k + 1; i < order; ++i) a.eliminate<1, 1>(i, k, first, k, over_pivot);
    }
    return true;
}

inline void interpolate(double* result, double* values, size_t degree, double first_point, Modulus p) {
    // A difference gains a bit with each pass.
    constexpr size_t passes_between_reductions = 24;
    for (size_t pass = 0; pass <= degree; ++pass) {
        result[pass] = reduced_scalar(values[0], p);
        const bool reduces = (pass + 1) % passes_between_reductions == 0;
        for (size_t i = 0; i + pass < degree; i += lanes) {
            const Vector difference = hn::Sub(load(values + i + 1), load(values + i));
            store(reduces ? reduced(difference, p) : difference, values + i);
        }
    }
    // Newton's form by Horner's rule. The k-th difference counts degree! / k! times.
    double weight = 1;
    for (size_t k = degree; k-- > 0;) {
        weight = reduced_scalar(weight * static_cast<double>(k + 1), p);
        result[k] = reduced_scalar(result[k] * weight, p);
        const Vector point = all(reduced_scalar(first_point + static_cast<double>(k), p));
        for (size_t i = k; i < degree; i += lanes)
            store(reduced(hn::NegMulAdd(point, load(result + i + 1), load(result + i)), p), result + i);
    }
}

}  // namespace
}  // namespace jordan
HWY_AFTER_NAMESPACE();
// NOLINTEND(modernize-avoid-c-arrays)
