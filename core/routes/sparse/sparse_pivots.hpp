// The sparse pivots of an elimination, over any field of residues.hpp. A solve costs only the entries that it
// meets.
#pragma once

#include <algorithm>
#include <cmath>

#include "core/base/stop.hpp"
#include "core/problem/tuning.hpp"
#include "core/routes/sparse/residues.hpp"

namespace jordan {

template <class F>
class SparsePivots {
public:
    using Entries = typename F::Residues;

    SparsePivots(size_t width, F field) : field_(field), pivot_at_(width, none), sums_(width) {}

    const F& field() const { return field_; }
    size_t width() const { return pivot_at_.size(); }
    std::span<const Pivot<F>> pivots() const { return pivots_; }

    /// As `markowitz_pivots`, where an entry of the core costs so many multiply-adds. Gives the other rows.
    std::vector<ReducedRow<F>> eliminate(std::span<const SparseVector> rows, double cost_in_core,
                                         double largest_core, const Tuning& tuning) {
        const double longest = tuning.patience * longest_scanned_row(rows);
        std::vector<ReducedRow<F>> left;
        std::vector<uint32_t> hubs;
        left.reserve(rows.size());
        for (uint32_t i = 0; i < rows.size(); ++i) {
            static_cast<double>(rows[i].size()) > longest
                ? hubs.push_back(i)
                : left.push_back({i, {}, field_.residues_of(rows[i])});
        }
        pivots_ = markowitz_pivots(left, width(), field_, tuning.patience * cost_in_core, largest_core);
        for (uint32_t k = 0; k < pivots_.size(); ++k) pivot_at_[pivots_[k].column] = k;
        if (!hubs.empty()) tuning.note(Detour::long_rows);
        for (const uint32_t i : hubs) left.push_back(reduced(i, field_.residues_of(rows[i])));
        return left;
    }

    /// The columns that these rows have, and the place of each among them.
    std::pair<std::vector<uint32_t>, std::vector<uint32_t>> columns_of(
        std::span<const ReducedRow<F>> rows) const {
        std::vector<uint32_t> columns;
        std::vector<uint32_t> places(width(), none);
        for (const ReducedRow<F>& row : rows) {
            for (const auto& entry : row.rest) {
                if (places[entry.index] != none) continue;
                places[entry.index] = columns.size();
                columns.push_back(entry.index);
            }
        }
        return {std::move(columns), std::move(places)};
    }

    void add(Pivot<F> pivot) {
        pivot_at_[pivot.column] = pivots_.size();
        pivots_.push_back(std::move(pivot));
    }

    // A pivot's row has no entries in the columns of earlier pivots, so the pivots are met in their order.
    ReducedRow<F> reduced(uint32_t row, const Entries& vector) {
        throw_if_stopped();
        ReducedRow<F> result{row, {}, {}};
        const auto add_multiple = [&](const typename F::Value& factor, const Entries& entries) {
            for (const auto& [column, value] : entries) {
                if (!sums_[column] && pivot_at_[column] == none) {
                    result.rest.push_back({column, {}});
                } else if (!sums_[column]) {
                    queue_.push_back(pivot_at_[column]);
                    std::ranges::push_heap(queue_, std::greater{});
                }
                field_.accumulate(sums_[column], factor, value);
            }
        };
        add_multiple(1, vector);
        while (!queue_.empty()) {
            std::ranges::pop_heap(queue_, std::greater{});
            const uint32_t k = queue_.back();
            queue_.pop_back();
            const auto multiple = field_.take(sums_[pivots_[k].column]);
            if (F::is_zero(multiple)) continue;
            result.multiples.push_back({k, multiple});
            add_multiple(field_.negative(multiple), pivots_[k].upper);
        }
        for (auto& entry : result.rest) entry.value = field_.take(sums_[entry.index]);
        std::erase_if(result.rest, [](const auto& entry) { return F::is_zero(entry.value); });
        return result;
    }

    /// Multiples of the U of some pivots, which may repeat, as a combination of their rows.
    Entries in_rows(const Entries& multiples) {
        const auto add_multiple = [&](const typename F::Value& factor, const Entries& entries) {
            for (const auto& [k, value] : entries) {
                if (!sums_[k]) {
                    queue_.push_back(k);
                    std::ranges::push_heap(queue_);
                }
                field_.accumulate(sums_[k], factor, value);
            }
        };
        add_multiple(1, multiples);
        Entries result;
        while (!queue_.empty()) {
            std::ranges::pop_heap(queue_);
            const Pivot<F>& pivot = pivots_[queue_.back()];
            const auto multiple = field_.take(sums_[queue_.back()]);
            queue_.pop_back();
            if (F::is_zero(multiple)) continue;
            result.push_back({pivot.row, field_.times(multiple, pivot.inverse)});
            add_multiple(field_.negative(multiple), pivot.lower);
        }
        return result;
    }

private:
    static constexpr uint32_t none = UINT32_MAX;

    /// Every pivot would scan the row of a hub, so a row beyond this length sits out the sparse phase.
    static double longest_scanned_row(std::span<const SparseVector> rows) {
        double entries = 0;
        for (const SparseVector& row : rows) entries += static_cast<double>(row.size());
        const auto count = static_cast<double>(rows.size());
        return 10 * (std::sqrt(count) + entries / count);
    }

    F field_;
    std::vector<Pivot<F>> pivots_;
    std::vector<uint32_t> pivot_at_;
    /// By column or by pivot. Between calls none has a term.
    std::vector<typename F::Sum> sums_;
    std::vector<uint32_t> queue_;
};

}  // namespace jordan
