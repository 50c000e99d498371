// Sparse vectors modulo a 23-bit prime or over any finite field, and the factors of their elimination.
#pragma once

#include "core/numbers/finite_scalars.hpp"
#include "core/numbers/sparse_vector.hpp"

#include <flint/ulong_extras.h>

namespace jordan {

/// An entry that is not 0.
template <class Value>
struct ResidueOf {
    uint32_t index;
    Value value;
};
using Residue = ResidueOf<uint32_t>;

class NarrowField {
public:
    using Value = uint32_t;
    using Residues = std::vector<Residue>;
    /// Of products. It is positive once it has a term, and stays below 2^63.
    using Sum = uint64_t;

    explicit NarrowField(ulong prime) : prime_(prime), reciprocal_(UWORD_MAX / prime) {}

    ulong prime() const { return prime_; }

    /// Barrett's reduction.
    uint32_t reduced(uint64_t x) const {
        const uint64_t rest =
            x - static_cast<uint64_t>(static_cast<__uint128_t>(x) * reciprocal_ >> 64) * prime_;
        return static_cast<uint32_t>(rest >= prime_ ? rest - prime_ : rest);
    }
    static bool is_zero(uint32_t x) { return x == 0; }
    uint32_t negative(uint32_t x) const { return prime_ - x; }
    uint32_t times(uint64_t a, uint64_t b) const { return reduced(a * b); }
    uint32_t plus_product(uint64_t x, uint64_t a, uint64_t b) const { return reduced(x + a * b); }
    uint32_t inverse(uint32_t x) const { return x == 1 || x == prime_ - 1 ? x : n_invmod(x, prime_); }

    Residues residues_of(const SparseVector& vector) const {
        Residues residues;
        residues.reserve(vector.size());
        for (const Nonzero& cell : vector) {
            const fmpz* const value = cell.value;
            const bool is_word = !COEFF_IS_MPZ(*value) && *value >= 0;
            const auto residue =
                static_cast<uint32_t>(is_word ? reduced(*value) : fmpz_fdiv_ui(value, prime_));
            if (residue != 0) residues.push_back({cell.index, residue});
        }
        return residues;
    }

    void accumulate(Sum& sum, uint64_t a, uint64_t b) const {
        sum += a * b;
        if (sum >> 62 != 0) sum -= prime_ << 38;
    }
    /// Leaves it without terms.
    uint32_t take(Sum& sum) const { return reduced(std::exchange(sum, 0)); }

private:
    uint64_t prime_;
    uint64_t reciprocal_;
};

/// The same members for any finite field, on the numbers of its elements.
struct NumberedField {
    using Value = Integer;
    using Residues = std::vector<ResidueOf<Integer>>;
    using Sum = std::optional<Integer>;

    const FiniteScalars& scalars;

    static bool is_zero(const Integer& x) { return x.is_zero(); }
    Integer negative(const Integer& x) const { return scalars.negative(x); }
    Integer times(const Integer& a, const Integer& b) const { return scalars.times(a, b); }
    Integer plus_product(const Integer& x, const Integer& a, const Integer& b) const {
        return scalars.sum(x, times(a, b));
    }
    Integer inverse(const Integer& x) const { return scalars.inverse(x); }
    static Residues residues_of(const SparseVector& vector) {
        Residues residues;
        residues.reserve(vector.size());
        for (const Nonzero& cell : vector) residues.push_back({cell.index, cell.value});
        return residues;
    }
    void accumulate(Sum& sum, const Integer& a, const Integer& b) const {
        sum = sum ? plus_product(*sum, a, b) : times(a, b);
    }
    static Integer take(Sum& sum) { return std::exchange(sum, std::nullopt).value_or(Integer()); }
};

template <class F>
void scale_residues(typename F::Residues& vector, const typename F::Value& factor, const F& field) {
    if (factor == typename F::Value(1)) return;
    for (auto& entry : vector) entry.value = field.times(entry.value, factor);
}

/// A row as multiples of the pivots so far, by their number, plus a rest that has none of their columns.
template <class F>
struct ReducedRow {
    uint32_t row = 0;
    typename F::Residues multiples;
    typename F::Residues rest;
};

/// The row times `inverse` is U plus `lower`'s multiples of the U of earlier pivots. U is `upper`, with a 1
/// in the pivot's column.
template <class F>
struct Pivot {
    uint32_t row;
    uint32_t column;
    typename F::Value inverse;
    typename F::Residues lower;
    typename F::Residues upper;
};

/// Makes entry `place` of the rest a pivot.
template <class F>
Pivot<F> pivot_of(ReducedRow<F> row, size_t place, const F& field) {
    const auto entry = std::exchange(row.rest[place], row.rest.back());
    row.rest.pop_back();
    Pivot<F> pivot{row.row, entry.index, field.inverse(entry.value), std::move(row.multiples),
                   std::move(row.rest)};
    scale_residues(pivot.lower, pivot.inverse, field);
    scale_residues(pivot.upper, pivot.inverse, field);
    return pivot;
}

/// Takes pivots while they cost less than they would on the dense kernels, times `patience`, in a core of at
/// most this order. Returns them, and leaves the other rows in `rows`, reduced.
template <class F>
std::vector<Pivot<F>> markowitz_pivots(std::vector<ReducedRow<F>>& rows, size_t width, const F& field,
                                       double patience, double largest_core);

}  // namespace jordan
