// `spin_lanes`: Krylov chains of a small matrix, with a prime in each lane. A part of vector_kernels.cpp.
#pragma once

#include "core/kernels/vector_math.hpp"

// NOLINTBEGIN(modernize-avoid-c-arrays): arrays of vectors live in registers
HWY_BEFORE_NAMESPACE();
namespace jordan {
namespace {

/// Calls body.operator()<Width>(first) on blocks that cover [0, count), each narrow enough for the registers.
template <size_t Width = 12>
HWY_INLINE void last_block(size_t first, size_t width, const auto& body) {
    if (width == Width) return body.template operator()<Width>(first);
    if constexpr (Width > 1) last_block<Width - 1>(first, width, body);
}
HWY_INLINE void for_blocks(size_t count, const auto& body) {
    size_t first = 0;
    for (; count - first > 12; first += 8) body.template operator()<8>(first);
    last_block(first, count - first, body);
}

/// An inverse takes hundreds of cycles, so the elimination has none: pivot k turns x into u_k x - x_k U_k.
/// With P_k the product of the first k pivots, the k-th Krylov vector times P_k is U_k plus the sum of l_ki
/// U_i over i < k. Row k of `factors_` holds the l_ki and then U_k. A sum has at most n + 1 products of
/// residues, so it is exact.
class LaneSpinner {
public:
    LaneSpinner(const LaneSpin& job, LaneModuli p)
        : prime_(load(p.primes)), inverse_(load(p.inverses)), job_(job), n_(job.order), stride_(n_ | 1) {
        double* free = job.work;
        const auto take = [&](size_t count) {
            free += count * lanes;
            return free - count * lanes;
        };
        vector_ = take(n_);
        next_ = take(n_);
        products_ = take(n_ + 1);
        later_pivots_ = take(n_);
        relations_ = take(n_ * n_);
        factors_ = take((n_ + 1) * stride_);
        residues_ = take(0);
        columns_ = job.lengths + n_;
        for (uint32_t j = 0; j < n_; ++j) columns_[j] = j;
        store(all(1), products_);
        const Vector exponent = hn::Sub(prime_, all(2));
        Vector higher = hn::Zero(tag);
#pragma GCC unroll 23
        for (size_t bit = prime_bits; bit-- > 0;) {
            // The quotient by 2^bit, rounded down.
            const auto unit = static_cast<double>(1U << bit);
            const Vector own = nearest_quotient(hn::Sub(exponent, all((unit - 1) / 2)), all(1 / unit));
            exponent_[bit] = hn::NegMulAdd(higher, all(2), own);
            higher = own;
        }
    }

    size_t run() {
        if (!job_.is_plain && !take_residues()) return 0;
        size_t chains = 0;
        for (size_t rank = 0; rank < n_; ++chains) {
            const size_t start = rank;
            for (start_chain(rank); !is_dependent(rank); eliminate(++rank)) {
                if (!take_pivot(rank)) return 0;
                job_.is_plain ? step<false>() : step<true>();
            }
            job_.lengths[chains] = rank - start;
            if (rank == start) return 0;
            for (size_t k = 0; k < rank; ++k)
                store(load(row(rank) + k * lanes), relations_ + (chains * n_ + k) * lanes);
        }
        // One inverse serves all chains, from the last.
        Vector inverse = inverted(load(products_ + n_ * lanes));
        for (size_t chain = chains, rank = n_; chain-- > 0;) {
            const size_t start = rank - job_.lengths[chain];
            if (!take_relation(chain, start, rank, inverse)) return 0;
            for (; rank > start && chain > 0; --rank)
                inverse = product(inverse, load(row(rank - 1) + (rank - 1) * lanes));
        }
        return chains;
    }

private:
    Vector reduce(Vector x) const {
        return hn::NegMulAdd(nearest_quotient(x, inverse_), prime_, x);
    }
    Vector product(Vector a, Vector b) const {
        return reduce(hn::Mul(a, b));
    }
    void scale(double* x, Vector by) const {
        store(product(load(x), by), x);
    }
    static bool is_zero(Vector x) {
        return hn::AllTrue(tag, hn::Eq(x, hn::Zero(tag)));
    }
    static bool is_unit(Vector x) {
        return hn::AllFalse(tag, hn::Eq(x, hn::Zero(tag)));
    }
    double* row(size_t k) const {
        return factors_ + k * stride_ * lanes;
    }

    /// To the power p - 2.
    Vector inverted(Vector x) const {
        Vector result = x;
        for (size_t bit = 1; bit < prime_bits; ++bit) {
            x = product(x, x);
            result = product(result, hn::IfThenElse(hn::Eq(exponent_[bit], hn::Zero(tag)), all(1), x));
        }
        return result;
    }

    Vector residue(size_t place) const {
        Vector sum = hn::Zero(tag);
        for (size_t plane = 0; plane < job_.planes; ++plane)
            sum = reduce(
                hn::MulAdd(sum, all(1U << spin_digit_bits), all(job_.digits[plane * n_ * (n_ + 1) + place])));
        return sum;
    }

    bool take_residues() {
        for (size_t i = 0; i < n_; ++i) {
            const Vector denominator = residue(n_ * n_ + i);
            if (!is_unit(denominator)) return false;
            const Vector factor =
                hn::AllTrue(tag, hn::Eq(denominator, all(1))) ? denominator : inverted(denominator);
            for (size_t j = 0; j < n_; ++j)
                store(product(residue(j * n_ + i), factor), residues_ + (j * n_ + i) * lanes);
        }
        return true;
    }

    /// A random vector that is zero at the pivots, and so needs no elimination.
    void start_chain(size_t rank) {
        for (size_t j = 0; j < n_; ++j) {
            state_ = state_ * 6364136223846793005U + 1442695040888963407U;
            const Vector entry = all(j < rank ? 0 : static_cast<double>(static_cast<int64_t>(state_) >> 42));
            store(entry, vector_ + columns_[j] * lanes);
            store(product(entry, load(products_ + rank * lanes)), row(rank) + j * lanes);
        }
    }

    template <bool HasResidues>
    void step() {
        for_blocks(n_, [this]<size_t Width>(size_t first) {
            Vector sums[Width];
#pragma GCC unroll 12
            for (size_t i = 0; i < Width; ++i) sums[i] = hn::Zero(tag);
            for (size_t j = 0, at = first; j < n_; ++j, at += n_) {
                const Vector x = load(vector_ + j * lanes);
#pragma GCC unroll 12
                for (size_t i = 0; i < Width; ++i)
                    sums[i] = hn::MulAdd(
                        HasResidues ? load(residues_ + (at + i) * lanes) : all(job_.digits[at + i]), x,
                        sums[i]);
            }
            double* const to = next_ + first * lanes;
#pragma GCC unroll 12
            for (size_t i = 0; i < Width; ++i) store(reduce(sums[i]), to + i * lanes);
        });
        double* const spare = vector_;
        vector_ = next_;
        next_ = spare;
    }

    /// For the columns from `first`: what the first `pivots` multipliers in `own` leave of the vector.
    template <size_t Width>
    HWY_INLINE void clear(Vector (&sums)[Width], size_t first, const double* own, size_t pivots,
                          size_t rank) const {
#pragma GCC unroll 12
        for (size_t i = 0; i < Width; ++i)
            sums[i] = hn::Mul(load(vector_ + columns_[first + i] * lanes),
                              load(products_ + HWY_MIN(first + i, rank) * lanes));
        const double* upper = factors_ + first * lanes;
        for (size_t k = 0; k < pivots; ++k, upper += stride_ * lanes) {
            const Vector multiple = load(own + k * lanes);
#pragma GCC unroll 12
            for (size_t i = 0; i < Width; ++i)
                sums[i] = hn::NegMulAdd(multiple, load(upper + i * lanes), sums[i]);
        }
    }

    /// Clears the vector of the pivots, into row `rank`.
    void eliminate(size_t rank) {
        double* const own = row(rank);
        for_blocks(rank, [rank, own, this]<size_t Width>(size_t first) {
            Vector sums[Width];
            clear(sums, first, own, first, rank);
#pragma GCC unroll 12
            for (size_t k = 0; k < Width; ++k) {
                const double* const upper = row(first + k) + first * lanes;
                store(sums[k] = reduce(sums[k]), own + (first + k) * lanes);
#pragma GCC unroll 12
                for (size_t i = k + 1; i < Width; ++i)
                    sums[i] = hn::NegMulAdd(sums[k], load(upper + i * lanes), sums[i]);
            }
        });
        for (size_t k = 0; k < rank; ++k) scale(own + k * lanes, load(later_pivots_ + k * lanes));
        for_blocks(n_ - rank, [rank, own, this]<size_t Width>(size_t first) {
            Vector sums[Width];
            clear(sums, rank + first, own, rank, rank);
#pragma GCC unroll 12
            for (size_t i = 0; i < Width; ++i) store(reduce(sums[i]), own + (rank + first + i) * lanes);
        });
    }

    bool is_dependent(size_t rank) const {
        size_t j = rank;
        while (j < n_ && is_zero(load(row(rank) + j * lanes))) ++j;
        return j == n_;
    }

    /// False if no column serves all the primes.
    bool take_pivot(size_t rank) {
        double* const own = row(rank);
        size_t found = rank;
        while (found < n_ && !is_unit(load(own + found * lanes))) ++found;
        if (found == n_) return false;
        if (found != rank) swap_columns(rank, found);
        const Vector pivot = load(own + rank * lanes);
        // By the time that pivot k acts on this column, the pivots between have scaled it.
        for (size_t k = 0; k < rank; ++k) {
            scale(row(k) + rank * lanes, load(later_pivots_ + k * lanes));
            scale(later_pivots_ + k * lanes, pivot);
        }
        store(all(1), later_pivots_ + rank * lanes);
        store(product(load(products_ + rank * lanes), pivot), products_ + (rank + 1) * lanes);
        return true;
    }

    void swap_columns(size_t rank, size_t other) {
        const uint32_t column = columns_[rank];
        columns_[rank] = columns_[other];
        columns_[other] = column;
        for (size_t k = 0; k <= rank; ++k) {
            const Vector entry = load(row(k) + rank * lanes);
            store(load(row(k) + other * lanes), row(k) + rank * lanes);
            store(entry, row(k) + other * lanes);
        }
    }

    static void take_multiple(double* y, Vector multiple, const double* x, size_t length) {
        for (size_t i = 0; i < length * lanes; i += lanes)
            store(hn::NegMulAdd(multiple, load(x + i), load(y + i)), y + i);
    }

    /// The dependent vector says r(A) g = the sum of q_j(A) g_j over the earlier chains. If r divides each
    /// q_j, then g less those quotients spans a direct summand. False if it does not.
    bool take_relation(size_t chains, size_t start, size_t rank, Vector inverse) {
        double* const relation = relations_ + chains * n_ * lanes;
        for (size_t k = rank; k-- > 0;) {
            const Vector own = reduce(load(relation + k * lanes));
            store(product(own, load(products_ + k * lanes)), relation + k * lanes);
            take_multiple(relation, own, row(k), k);
        }
        const size_t degree = rank - start;
        double* const r = job_.coefficients + start * lanes;
        for (size_t i = 0; i < degree; ++i)
            store(product(load(relation + (start + i) * lanes), hn::Neg(inverse)), r + i * lanes);
        double* q = relation;
        for (size_t chain = 0; chain < chains; q += job_.lengths[chain++] * lanes) {
            for (size_t top = job_.lengths[chain]; top-- > 0;) {
                const Vector leading = reduce(load(q + top * lanes));
                if (top >= degree) {
                    take_multiple(q + (top - degree) * lanes, leading, r, degree);
                } else if (!is_zero(leading)) {
                    return false;
                }
            }
        }
        return true;
    }

    static constexpr size_t prime_bits = 23;

    Vector prime_;
    Vector inverse_;
    Vector exponent_[prime_bits];
    const LaneSpin job_;
    const size_t n_;
    /// Odd, so that the rows spread over the cache.
    const size_t stride_;
    double* vector_;
    double* next_;
    /// The P_k; and for each pivot, the product of those after it.
    double* products_;
    double* later_pivots_;
    /// The l_ki of the vector after each chain.
    double* relations_;
    double* factors_;
    double* residues_;
    uint32_t* columns_;
    uint64_t state_ = 0;
};

inline size_t spin_lanes(const LaneSpin& job, LaneModuli moduli) {
    return LaneSpinner(job, moduli).run();
}

}  // namespace
}  // namespace jordan
HWY_AFTER_NAMESPACE();
// NOLINTEND(modernize-avoid-c-arrays)
