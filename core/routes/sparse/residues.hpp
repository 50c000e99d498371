// Sparse vectors modulo a 23-bit prime, and the factors of their elimination.
#pragma once

#include "core/numbers/sparse_vector.hpp"

#include <flint/ulong_extras.h>

namespace jordan {

/// An entry in (0, p).
struct Residue {
    uint32_t index;
    uint32_t value;
};
using Residues = std::vector<Residue>;

class NarrowField {
public:
    explicit NarrowField(ulong prime) : prime_(prime), reciprocal_(UWORD_MAX / prime) {}

    ulong prime() const { return prime_; }

    /// Barrett's reduction.
    uint32_t reduced(uint64_t x) const {
        const uint64_t rest =
            x - static_cast<uint64_t>(static_cast<__uint128_t>(x) * reciprocal_ >> 64) * prime_;
        return static_cast<uint32_t>(rest >= prime_ ? rest - prime_ : rest);
    }
    uint32_t times(uint64_t a, uint64_t b) const { return reduced(a * b); }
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

    void scale(Residues& vector, uint32_t factor) const {
        if (factor == 1) return;
        for (Residue& entry : vector) entry.value = times(entry.value, factor);
    }

private:
    uint64_t prime_;
    uint64_t reciprocal_;
};

/// A row as multiples of the pivots so far, by their number, plus a rest that has none of their columns.
struct ReducedRow {
    uint32_t row = 0;
    Residues multiples;
    Residues rest;
};

/// The row times `inverse` is U plus `lower`'s multiples of the U of earlier pivots. U is `upper`, with a 1
/// in the pivot's column.
struct Pivot {
    uint32_t row;
    uint32_t column;
    uint32_t inverse;
    Residues lower;
    Residues upper;
};

/// Makes entry `place` of the rest a pivot.
inline Pivot pivot_of(ReducedRow row, size_t place, const NarrowField& field) {
    const Residue entry = std::exchange(row.rest[place], row.rest.back());
    row.rest.pop_back();
    Pivot pivot{row.row, entry.index, field.inverse(entry.value), std::move(row.multiples),
                std::move(row.rest)};
    field.scale(pivot.lower, pivot.inverse);
    field.scale(pivot.upper, pivot.inverse);
    return pivot;
}

/// Takes pivots while they cost less than they would on the dense kernels, times `patience`, in a core of at
/// most this order. Returns them, and leaves the other rows in `rows`, reduced.
std::vector<Pivot> markowitz_pivots(std::vector<ReducedRow>& rows, size_t width, const NarrowField& field,
                                    double patience, double largest_core);

}  // namespace jordan
