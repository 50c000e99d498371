// The kernels, on Highway's portable vectors. The build compiles this file once for each instruction set
// and names the table by JORDAN_KERNELS. Nothing here may use an inline function that other files use
// too: the linker could keep this file's copy, with instructions that the processor lacks.

#include "core/kernels/lane_kernels.hpp"
#include "core/kernels/packed_kernels.hpp"
#include "core/kernels/pattern_kernel.hpp"
#include "core/kernels/relation_kernels.hpp"
#include "core/kernels/spin_kernel.hpp"

// NOLINTBEGIN(modernize-avoid-c-arrays): arrays of vectors live in registers
HWY_BEFORE_NAMESPACE();
namespace jordan {
namespace {

// A tile of the product fills the registers: 24 sums of 32, or 12 of 16.
constexpr size_t tile_rows = lanes == 8 ? 8 : 4;
constexpr size_t tile_vectors = 3;
// A panel of M this deep stays in the first-level cache while the row tiles pass over it.
constexpr size_t cached_depth = 128;

/// One tile of C. A thin tile splits the depth `Ways` ways, to have enough independent sums.
template <size_t Rows, size_t Vectors,
          size_t Ways = (Rows == 1   ? 4
                         : Rows == 2 ? 2
                                     : 1)>
HWY_NOINLINE void multiply_tile(const Product& job, size_t lookahead) {
    Vector sums[Ways][Rows][Vectors];
    const double* x = job.x;
    const double* m = job.m;
    const size_t x_stride = job.x_stride;
    const size_t m_stride = job.m_stride;
    const auto each = [](auto&& body) __attribute__((always_inline)) {
#pragma GCC unroll 8
        for (size_t r = 0; r < Rows; ++r) {
#pragma GCC unroll 3
            for (size_t v = 0; v < Vectors; ++v) body(r, v);
        }
    };
    const auto step = [&](size_t way) __attribute__((always_inline)) {
        each([&](size_t r, size_t v) {
            sums[way][r][v] = hn::MulAdd(all(x[r * x_stride]), load(m + v * lanes), sums[way][r][v]);
        });
        if constexpr (Rows == tile_rows) {
            // NOLINTNEXTLINE(performance-no-int-to-ptr): the address may lie past the end of M
            __builtin_prefetch(reinterpret_cast<void*>(reinterpret_cast<uintptr_t>(m) + lookahead), 0, 2);
        }
        ++x;
        m += m_stride;
    };
#pragma GCC unroll 4
    for (size_t way = 0; way < Ways; ++way)
        each([&](size_t r, size_t v) { sums[way][r][v] = hn::Zero(tag); });
    size_t left = job.depth;
    for (; left >= Ways; left -= Ways) {
#pragma GCC unroll 4
        for (size_t way = 0; way < Ways; ++way) step(way);
    }
    for (; left > 0; --left) step(0);
#pragma GCC unroll 4
    for (size_t way = 1; way < Ways; ++way) {
        each([&](size_t r, size_t v) { sums[0][r][v] = hn::Add(sums[0][r][v], sums[way][r][v]); });
    }
    double* const c = job.c;
    const size_t c_stride = job.c_stride;
    if (job.update == Update::assign) {
        each([&](size_t r, size_t v) { store(sums[0][r][v], c + r * c_stride + v * lanes); });
        return;
    }
    const Vector sign = all(job.update == Update::add ? 1 : -1);
    each([&](size_t r, size_t v) {
        double* const at = c + r * c_stride + v * lanes;
        store(hn::MulAdd(sign, sums[0][r][v], load(at)), at);
    });
}

/// All rows of one strip of columns, in tiles of `Rows` rows and then one smaller tile.
template <size_t Vectors, size_t Rows = tile_rows>
HWY_INLINE void multiply_strip(Product& strip) {
    for (; strip.rows >= Rows; strip.rows -= Rows) {
        // The tiles take turns to fetch the three cache lines of each row of M that come next.
        const size_t next_pass = strip.m_stride == packed_panel ? strip.depth * packed_panel : packed_panel;
        multiply_tile<Rows, Vectors>(strip,
                                     (next_pass + strip.rows / Rows % 3 * row_padding) * sizeof(double));
        strip.x += Rows * strip.x_stride;
        strip.c += Rows * strip.c_stride;
    }
    if constexpr (Rows > 1) {
        if (strip.rows > 0) multiply_strip<Vectors, Rows - 1>(strip);
    }
}

void multiply(const Product& job) {
    constexpr size_t strip_columns = tile_vectors * lanes;
    // This many rows of X, `cached_depth` deep, stay in the second-level cache.
    constexpr size_t cached_rows = 240;
    const size_t pass_depth = job.rows <= tile_rows || job.depth <= cached_depth ? job.depth : cached_depth;
    for (size_t row = 0; row < job.rows; row += cached_rows) {
        for (size_t column = 0; column < job.columns; column += strip_columns) {
            const double* const m =
                job.m + column / packed_panel * job.m_panel_stride + column % packed_panel;
            size_t from = 0;
            do {
                Product strip = job;
                strip.c += row * job.c_stride + column;
                strip.x += row * job.x_stride + from;
                strip.m = m + from * job.m_stride;
                strip.rows = HWY_MIN(cached_rows, job.rows - row);
                strip.depth = HWY_MIN(pass_depth, job.depth - from);
                if (from > 0 && job.update == Update::assign) strip.update = Update::add;
                switch ((job.columns - column) / lanes) {
                    case 1: multiply_strip<1>(strip); break;
                    case 2: multiply_strip<2>(strip); break;
                    default: multiply_strip<tile_vectors>(strip);
                }
            } while ((from += pass_depth) < job.depth);
        }
    }
}

/// Transposes a square of `lanes` rows: each round of perfect shuffles swaps one bit of row and column.
HWY_INLINE void transpose(Vector (&square)[lanes]) {
    if constexpr (lanes > 1) {
#pragma GCC unroll 3
        for (size_t round = 1; round < lanes; round *= 2) {
            Vector next[lanes];
#pragma GCC unroll 4
            for (size_t i = 0; i < lanes / 2; ++i) {
#if HWY_TARGET != HWY_SCALAR
                next[i] = hn::ConcatEven(tag, square[2 * i + 1], square[2 * i]);
                next[i + lanes / 2] = hn::ConcatOdd(tag, square[2 * i + 1], square[2 * i]);
#endif
            }
#pragma GCC unroll 8
            for (size_t i = 0; i < lanes; ++i) square[i] = next[i];
        }
    }
}

/// Up to `Groups` times `lanes` rows at once, one in each lane, so that an entry of S costs one vector
/// operation for each group.
template <size_t Groups>
void multiply_sparse_rows(const SparseProduct job, size_t first, size_t count) {
    constexpr size_t width = Groups * lanes;
    Vector squares[Groups][lanes];
    const auto each_group = [](auto&& body) JORDAN_INLINE {
#pragma GCC unroll 4
        for (size_t group = 0; group < Groups; ++group) body(group, group * lanes);
    };
    for (size_t j = 0; j < job.inputs; j += lanes) {
        each_group([&](size_t group, size_t at) JORDAN_INLINE {
#pragma GCC unroll 8
            for (size_t r = 0; r < lanes; ++r)
                squares[group][r] = load(job.x + (first + (at + r < count ? at + r : 0)) * job.x_stride + j);
            transpose(squares[group]);
#pragma GCC unroll 8
            for (size_t r = 0; r < lanes; ++r) store(squares[group][r], job.scratch + (j + r) * width + at);
        });
    }
    for (size_t i = 0; i < job.outputs; i += lanes) {
#pragma GCC unroll 8
        for (size_t r = 0; r < lanes; ++r) {
            Vector even[Groups];
            Vector odd[Groups];
            each_group([&](size_t group, size_t /*at*/)
                           JORDAN_INLINE { even[group] = odd[group] = hn::Zero(tag); });
            const auto add = [&](Vector* sums, size_t k) JORDAN_INLINE {
                each_group([&](size_t group, size_t at) JORDAN_INLINE {
                    sums[group] = hn::MulAdd(all(job.values[k]),
                                             load(job.scratch + job.indices[k] * width + at), sums[group]);
                });
            };
            if (i + r < job.outputs) {
                size_t k = job.starts[i + r];
                const size_t end = job.starts[i + r + 1];
                for (; k + 1 < end; k += 2) {
                    add(even, k);
                    add(odd, k + 1);
                }
                if (k < end) add(even, k);
            }
            each_group([&](size_t group, size_t /*at*/)
                           JORDAN_INLINE { squares[group][r] = hn::Add(even[group], odd[group]); });
        }
        each_group([&](size_t group, size_t at) JORDAN_INLINE {
            transpose(squares[group]);
#pragma GCC unroll 8
            for (size_t r = 0; r < lanes; ++r) {
                if (at + r >= count) break;
                double* const y = job.y + (first + at + r) * job.y_stride + i;
                store(job.add ? hn::Add(load(y), squares[group][r]) : squares[group][r], y);
            }
        });
    }
}

void multiply_sparse(const SparseProduct& job) {
    constexpr size_t groups = lanes == 4 ? 2 : 1;
    size_t first = 0;
    for (; groups > 1 && first + lanes < job.rows; first += groups * lanes)
        multiply_sparse_rows<groups>(job, first, HWY_MIN(groups * lanes, job.rows - first));
    for (; first < job.rows; first += lanes) {
        if (lanes > 1 && job.rows - first > 1) {
            multiply_sparse_rows<1>(job, first, HWY_MIN(lanes, job.rows - first));
            continue;
        }
        const double* const x = job.x + first * job.x_stride;
        double* const y = job.y + first * job.y_stride;
        for (size_t i = 0; i < job.outputs; ++i) {
            double sum = job.add ? y[i] : 0;
            for (size_t k = job.starts[i]; k < job.starts[i + 1]; ++k)
                sum += job.values[k] * x[job.indices[k]];
            y[i] = sum;
        }
    }
}

void reduce(double* x, size_t length, Modulus p) {
    for (size_t i = 0; i < length; i += lanes) store(reduced(load(x + i), p), x + i);
}

/// For a whole upper triangle and `lanes` rows, with a row in each lane, so that the sums stay in registers.
void substitute_in_lanes(double* x, size_t stride, const double* triangle, size_t triangle_stride,
                         Modulus p) {
    constexpr size_t block = 8;
    Vector solved[pivot_panel];
    for (size_t first = 0; first < pivot_panel; first += block) {
        Vector sums[block];
        const auto for_squares = [&](auto&& body) __attribute__((always_inline)) {
#pragma GCC unroll 8
            for (size_t at = 0; at < block; at += lanes) body(at, x + first + at);
        };
        Vector square[lanes];
        for_squares([&](size_t at, const double* from) __attribute__((always_inline)) {
#pragma GCC unroll 8
            for (size_t r = 0; r < lanes; ++r) square[r] = load(from + r * stride);
            transpose(square);
#pragma GCC unroll 8
            for (size_t r = 0; r < lanes; ++r) sums[at + r] = square[r];
        });
        const double* factors = triangle + first;
        for (size_t k = 0; k < first; ++k, factors += triangle_stride) {
#pragma GCC unroll 8
            for (size_t i = 0; i < block; ++i) sums[i] = hn::NegMulAdd(solved[k], all(factors[i]), sums[i]);
        }
#pragma GCC unroll 8
        for (size_t k = 0; k < block; ++k, factors += triangle_stride) {
            solved[first + k] = sums[k] = reduced(sums[k], p);
#pragma GCC unroll 8
            for (size_t i = k + 1; i < block; ++i) sums[i] = hn::NegMulAdd(sums[k], all(factors[i]), sums[i]);
        }
        for_squares([&](size_t at, double* to) __attribute__((always_inline)) {
#pragma GCC unroll 8
            for (size_t r = 0; r < lanes; ++r) square[r] = sums[at + r];
            transpose(square);
#pragma GCC unroll 8
            for (size_t r = 0; r < lanes; ++r) store(square[r], to + r * stride);
        });
    }
}

void substitute(const Substitution& whole, Modulus p) {
    Substitution job = whole;
    for (; job.upper && job.pivots == pivot_panel && job.rows >= lanes;
         job.rows -= lanes, job.x += lanes * job.x_stride)
        substitute_in_lanes(job.x, job.x_stride, job.triangle, job.triangle_stride, p);
    for (size_t step = 0; step < job.pivots && job.rows > 0; ++step) {
        const size_t pivot = job.upper ? step : job.pivots - 1 - step;
        const double* const factors = job.triangle + pivot * job.triangle_stride;
        const size_t begin = job.upper ? pivot / lanes * lanes : 0;
        const size_t end = job.upper ? pivot_panel : pivot;
        for (size_t r = 0; r < job.rows; ++r) {
            double* const x = job.x + r * job.x_stride;
            const Vector solved = reduced(all(x[pivot]), p);
            for (size_t j = begin; j < end; j += lanes)
                store(hn::NegMulAdd(solved, load(factors + j), load(x + j)), x + j);
        }
    }
    for (size_t r = 0; r < job.rows; ++r) reduce(job.x + r * job.x_stride, pivot_panel, p);
}

void scale(double* x, double c, size_t length, Modulus p) {
    for (size_t i = 0; i < length; i += lanes) store(reduced(times(load(x + i), all(c), p), p), x + i);
}

void scale_each(double* x, const double* c, size_t length, Modulus p) {
    for (size_t i = 0; i < length; i += lanes) store(reduced(times(load(x + i), load(c + i), p), p), x + i);
}

void add_multiple(double* y, const double* x, double c, size_t length, Modulus p) {
    size_t i = 0;
    for (; i + lanes <= length; i += lanes) store(plus_product(load(y + i), all(c), load(x + i), p), y + i);
    for (; i < length; ++i) y[i] = reduced_scalar(y[i] + times_scalar(x[i], c, p), p);
}

double dot(const double* x, const double* y, size_t length, Modulus p) {
    constexpr size_t ways = 4;
    Vector sums = hn::Zero(tag);
    size_t i = 0;
    for (; i + ways * lanes <= length; sums = reduced(sums, p)) {
        WideSum own[ways];
        for (const size_t end = HWY_MIN(length, i + WideSum::most_terms * ways * lanes);
             i + ways * lanes <= end;) {
#pragma GCC unroll 4
            for (size_t way = 0; way < ways; ++way, i += lanes) own[way].add(load(x + i), load(y + i), p);
        }
#pragma GCC unroll 4
        for (const WideSum& each : own) sums = hn::Add(sums, each.value(p));
    }
    for (; i + lanes <= length; i += lanes) sums = hn::Add(sums, times(load(x + i), load(y + i), p));
    double sum = hn::GetLane(hn::SumOfLanes(tag, sums));
    for (; i < length; ++i) sum += times_scalar(x[i], y[i], p);
    return reduced_scalar(sum, p);
}

void carry(double* low, double* high, size_t length, double base) {
    const Vector inverse = all(1 / base);
    for (size_t i = 0; i < length; i += lanes) {
        const Vector quotient = nearest_quotient(load(low + i), inverse);
        store(hn::NegMulAdd(quotient, all(base), load(low + i)), low + i);
        store(hn::Add(load(high + i), quotient), high + i);
    }
}

double largest(const double* x, size_t length) {
    Vector most = hn::Zero(tag);
    for (size_t i = 0; i < length; i += lanes) most = hn::Max(most, hn::Abs(load(x + i)));
    return hn::GetLane(hn::MaxOfLanes(tag, most));
}

double burn(size_t count) {
    constexpr size_t chains = 12;
    Vector sums[chains];
#pragma GCC unroll 12
    for (size_t i = 0; i < chains; ++i) sums[i] = all(static_cast<double>(i));
    const Vector factor = all(1 / static_cast<double>(count));
    for (size_t done = 0; done < count; done += chains * lanes) {
#pragma GCC unroll 12
        for (size_t i = 0; i < chains; ++i) sums[i] = hn::MulAdd(sums[i], factor, factor);
    }
#pragma GCC unroll 12
    for (size_t i = 1; i < chains; ++i) sums[0] = hn::Add(sums[0], sums[i]);
    return hn::GetLane(hn::SumOfLanes(tag, sums[0]));
}

}  // namespace

extern const Kernels JORDAN_KERNELS;
const Kernels JORDAN_KERNELS{JORDAN_KERNELS_NAME,
                             lanes,
                             multiply,
                             multiply_sparse,
                             substitute,
                             reduce,
                             scale,
                             scale_each,
                             add_multiple,
                             dot,
                             multiply_lanes,
                             sweep_lanes,
                             add_multiple_lanes,
                             dot_lanes,
                             orthogonalize_lanes,
                             spin_lanes,
                             start_frobenius,
                             count_roots,
                             recur,
                             invert,
                             determinants,
                             interpolate,
                             carry,
                             largest,
                             add_digits,
                             multiply_carryless,
                             burn};

}  // namespace jordan
HWY_AFTER_NAMESPACE();
// NOLINTEND(modernize-avoid-c-arrays)
