#include "core/kernels/echelon.hpp"

#include <algorithm>
#include <numeric>

#include "core/base/stop.hpp"
#include "core/numbers/polynomial.hpp"

#include <flint/ulong_extras.h>

namespace jordan {
namespace {

/// An entry gains one product for each pivot, so it is reduced after this many.
constexpr size_t pivots_between_reductions = narrow_depth - pivot_panel;

/// Whole panels. Rows a multiple of 1 KiB apart would fall into the same few sets of the cache.
size_t padded_width(size_t width) {
    const size_t whole = round_up(width, pivot_panel);
    return whole % 128 == 0 ? whole + row_padding : whole;
}

}  // namespace

Echelon::Echelon(size_t width, uint64_t prime, size_t expected_rank)
    : width_(width),
      prime_(prime),
      modulus_(modulus_of(prime)),
      columns_(width),
      upper_(0, padded_width(width)),
      lower_(0, padded_width(width)) {
    std::iota(columns_.begin(), columns_.end(), 0);
    upper_.reserve(expected_rank);
    lower_.reserve(expected_rank);
}

WordRows Echelon::permuted(ConstWords rows) const {
    WordRows result = WordRows::unset(rows.rows, upper_.width());
    for (size_t i = 0; i < rows.rows; ++i) {
        const double* const from = rows[i];
        double* const to = result[i];
        if (columns_moved_) {
            for (size_t j = 0; j < width_; ++j) to[j] = from[columns_[j]];
        } else {
            std::copy_n(from, width_, to);
        }
        std::fill(to + width_, to + result.width(), 0.0);
    }
    return result;
}

void Echelon::eliminate(Words rows, size_t first, size_t end) const {
    for (size_t panel = first; panel < end; panel += pivot_panel) {
        const size_t pivots = std::min(pivot_panel, end - panel);
        const size_t next = panel + pivot_panel;
        const Words multipliers = rows.from_column(panel);
        const ConstWords upper = upper_.view().slice(panel, pivots);
        kernels().substitute(
            {multipliers.data, rows.stride, rows.rows, upper.data + panel, upper.stride, pivots, true},
            modulus_);
        if (next >= width_) break;
        multiply(rows.from_column(next), Update::subtract, multipliers, upper.from_column(next),
                 width_ - next);
        if (next % pivots_between_reductions == 0) reduce(rows.from_column(next), width_ - next, modulus_);
    }
}

/// Makes the first of the pending rows, cleared of all pivots, the next row of U.
bool Echelon::take_pivot(Words pending) {
    const size_t at = rank();
    const size_t panel = at / pivot_panel * pivot_panel;
    double* const row = pending[0];
    kernels().reduce(row + panel, upper_.width() - panel, modulus_);
    const size_t found = std::find_if(row + at, row + width_, [](double x) { return x != 0; }) - row;
    if (found == width_) return false;
    if (found != at) {
        std::swap(columns_[at], columns_[found]);
        columns_moved_ = true;
        for (size_t i = 0; i < at; ++i) std::swap(upper_[i][at], upper_[i][found]);
        for (size_t i = 0; i < pending.rows; ++i) std::swap(pending[i][at], pending[i][found]);
    }
    inverse_pivots_.push_back(balanced(n_invmod(canonical(row[at], prime_), prime_), prime_));
    kernels().scale(row, inverse_pivots_.back(), upper_.width(), modulus_);
    // Of each triangle's zeros, only those in the panel on the diagonal are ever read.
    double* const lower = lower_.append_unset();
    double* const upper = upper_.append_unset();
    std::fill(std::copy(row, row + at, lower), lower + panel + pivot_panel, 0.0);
    std::fill(upper + panel, upper + at + 1, 0.0);
    std::copy(row + at + 1, row + upper_.width(), upper + at + 1);
    return true;
}

size_t Echelon::insert(ConstWords rows) {
    size_t done = 0;
    while (done < rows.rows && rank() < width_) {
        checkpoint();
        const size_t panel = rank() / pivot_panel * pivot_panel;
        const size_t count = std::min(rows.rows - done, panel + pivot_panel - rank());
        WordRows pending = permuted(rows.slice(done, count));
        eliminate(pending.view(), 0, panel);
        for (size_t i = 0; i < count; ++i, ++done) {
            eliminate(pending.view().slice(i, 1), panel, rank());
            if (!take_pivot(pending.view().slice(i, count - i))) return done;
        }
    }
    return done;
}

WordRows Echelon::coordinates(ConstWords rows) const {
    WordRows solved = permuted(rows);
    const Words view = solved.view();
    eliminate(view, 0, rank());
    for (size_t end = rank(), since_reduced = 0; end > 0;) {
        const size_t panel = (end - 1) / pivot_panel * pivot_panel;
        const ConstWords lower = lower_.view().slice(panel, end - panel);
        kernels().substitute(
            {view.data + panel, view.stride, view.rows, lower.data + panel, lower.stride, lower.rows, false},
            modulus_);
        multiply(view, Update::subtract, view.from_column(panel), lower, panel);
        if ((since_reduced += pivot_panel) % pivots_between_reductions == 0) reduce(view, panel, modulus_);
        end = panel;
    }
    WordRows result(rows.rows, rank());
    std::vector<double> scales = inverse_pivots_;
    scales.resize(result.stride());
    for (size_t i = 0; i < rows.rows; ++i) {
        std::copy_n(solved[i], rank(), result[i]);
        kernels().scale_each(result[i], scales.data(), result.stride(), modulus_);
    }
    return result;
}

}  // namespace jordan
