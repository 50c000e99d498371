#include "core/routes/sparse/sparse_echelon.hpp"

#include <algorithm>
#include <cmath>

#include "core/base/stop.hpp"
#include "core/kernels/echelon.hpp"
#include "core/numbers/polynomial.hpp"
#include "core/routes/sparse/residues.hpp"

namespace jordan {
namespace {

constexpr uint32_t no_pivot = UINT32_MAX;

/// A core of up to this many rows costs about as much as the sparse pivots before it.
constexpr double cheap_core = 200;

/// Every pivot would scan the row of a hub, so a row beyond this length sits out the sparse phase.
double longest_scanned_row(std::span<const SparseVector> rows) {
    double entries = 0;
    for (const SparseVector& row : rows) entries += static_cast<double>(row.size());
    const auto count = static_cast<double>(rows.size());
    return 10 * (std::sqrt(count) + entries / count);
}

/// Adds a product of residues to a sum, which stays positive, congruent and below 2^63.
void accumulate(uint64_t& sum, uint64_t product, uint64_t prime) {
    sum += product;
    if (sum >> 62 != 0) sum -= prime << 38;
}

}  // namespace

SparseEchelon::SparseEchelon(size_t width, ulong prime)
    : field_(prime), pivot_at_(width, no_pivot), sums_(width) {}

SparseEchelon::SparseEchelon(std::span<const SparseVector> rows, size_t width, ulong prime, Effort effort,
                             const Tuning& tuning, Tasks& tasks)
    : SparseEchelon(width, prime) {
    const double longest = tuning.patience * longest_scanned_row(rows);
    std::vector<ReducedRow> left;
    std::vector<uint32_t> hubs;
    left.reserve(rows.size());
    for (uint32_t i = 0; i < rows.size(); ++i) {
        if (static_cast<double>(rows[i].size()) > longest) {
            hubs.push_back(i);
        } else {
            left.push_back({i, {}, field_.residues_of(rows[i])});
        }
    }
    pivots_ = markowitz_pivots(left, width, field_, tuning.patience,
                               effort == Effort::cheap ? cheap_core : INFINITY);
    for (uint32_t k = 0; k < pivots_.size(); ++k) pivot_at_[pivots_[k].column] = k;
    if (!hubs.empty()) tuning.note(Detour::long_rows);
    for (const uint32_t i : hubs) left.push_back(reduced(i, field_.residues_of(rows[i])));

    std::erase_if(left, [&](const ReducedRow& row) {
        if (row.rest.empty()) dependent_.push_back(row.row);
        return row.rest.empty();
    });
    dependent_before_core_ = dependent_.size();
    if (left.empty()) return;
    std::vector<uint8_t> is_in_core(width);
    std::vector<uint32_t> columns;
    for (const ReducedRow& row : left) {
        for (const Residue& entry : row.rest) {
            if (std::exchange(is_in_core[entry.index], 1) == 0) columns.push_back(entry.index);
        }
    }
    has_narrow_core_ = columns.size() < left.size();
    is_whole_ = effort == Effort::whole || static_cast<double>(left.size()) <= tuning.patience * cheap_core;
    if (!is_whole_) return;
    tuning.note(Detour::dense_core);
    eliminate_core(std::move(left), columns, tasks);
}

void SparseEchelon::eliminate_core(std::vector<ReducedRow> rows, std::span<const uint32_t> columns,
                                   Tasks& tasks) {
    const ulong prime = field_.prime();
    const size_t width = columns.size();
    const size_t most_rank = std::min(rows.size(), width);
    const auto area = static_cast<double>(most_rank * width);
    tasks.require_memory(
        2 * sizeof(double) * area,
        "the dense core of order " + std::to_string(most_rank) + " that the elimination leaves",
        "a part of the network may fit");
    std::vector<uint32_t> places(pivot_at_.size());
    for (uint32_t j = 0; j < width; ++j) places[columns[j]] = j;

    Echelon core(width, prime, most_rank);
    std::vector<ReducedRow*> taken;
    // Row i costs about i times the width, so a step is one such product.
    PlannedWork work(tasks, area * static_cast<double>(rows.size()), rows.size() * (rows.size() + 1) / 2);
    for (size_t done = 0, batch = pivot_panel; done < rows.size();) {
        WordRows block(std::min({batch, rows.size() - done, pivot_panel - core.rank() % pivot_panel}), width);
        for (size_t i = 0; i < block.rows(); ++i) {
            for (const Residue& entry : rows[done + i].rest)
                block[i][places[entry.index]] = balanced(entry.value, prime);
        }
        const size_t inserted = core.insert(block.view());
        for (size_t i = 0; i < inserted; ++i, work.advance(++done)) taken.push_back(&rows[done]);
        // The rows after a dependent one are eliminated again, so batches shrink where those are common.
        batch = inserted < block.rows() ? inserted + 1 : 2 * std::min(batch, pivot_panel);
        if (inserted == block.rows()) continue;
        dependent_.push_back(rows[done].row);
        work.advance(++done);
    }

    const auto first = static_cast<uint32_t>(pivots_.size());
    const auto residue = [&](double value) { return static_cast<uint32_t>(canonical(value, prime)); };
    for (uint32_t i = 0; i < taken.size(); ++i) {
        Pivot pivot{taken[i]->row,
                    columns[core.column(i)],
                    residue(core.inverse_pivot(i)),
                    std::move(taken[i]->multiples),
                    {}};
        field_.scale(pivot.lower, pivot.inverse);
        pivot.lower.reserve(pivot.lower.size() + i);
        pivot.upper.reserve(width - i);
        for (uint32_t j = 0; j < i; ++j) {
            if (core.lower(i)[j] != 0) pivot.lower.push_back({first + j, residue(core.lower(i)[j])});
        }
        for (size_t j = i + 1; j < width; ++j) {
            if (core.upper(i)[j] != 0)
                pivot.upper.push_back({columns[core.column(j)], residue(core.upper(i)[j])});
        }
        add(std::move(pivot));
    }
}

void SparseEchelon::add(Pivot pivot) {
    pivot_at_[pivot.column] = pivots_.size();
    pivots_.push_back(std::move(pivot));
}

// A pivot's row has no entries in the columns of earlier pivots, so the pivots are met in their order.
ReducedRow SparseEchelon::reduced(uint32_t row, const Residues& vector) {
    throw_if_stopped();
    const ulong prime = field_.prime();
    ReducedRow result{row, {}, {}};
    const auto add_multiple = [&](uint64_t factor, const Residues& entries) {
        for (const auto [column, value] : entries) {
            if (sums_[column] == 0 && pivot_at_[column] == no_pivot) {
                result.rest.push_back({column, 0});
            } else if (sums_[column] == 0) {
                queue_.push_back(pivot_at_[column]);
                std::ranges::push_heap(queue_, std::greater{});
            }
            accumulate(sums_[column], factor * value, prime);
        }
    };
    add_multiple(1, vector);
    while (!queue_.empty()) {
        std::ranges::pop_heap(queue_, std::greater{});
        const uint32_t k = queue_.back();
        queue_.pop_back();
        const uint32_t multiple = field_.reduced(std::exchange(sums_[pivots_[k].column], 0));
        if (multiple == 0) continue;
        result.multiples.push_back({k, multiple});
        add_multiple(prime - multiple, pivots_[k].upper);
    }
    for (Residue& entry : result.rest) entry.value = field_.reduced(std::exchange(sums_[entry.index], 0));
    std::erase_if(result.rest, [](const Residue& entry) { return entry.value == 0; });
    return result;
}

bool SparseEchelon::insert(uint32_t row, const SparseVector& vector) {
    ReducedRow left = reduced(row, field_.residues_of(vector));
    if (left.rest.empty()) return false;
    add(pivot_of(std::move(left), 0, field_));
    return true;
}

Residues SparseEchelon::coordinates(const SparseVector& vector) {
    const ulong prime = field_.prime();
    const auto add_multiple = [&](uint64_t factor, const Residues& entries) {
        for (const auto [k, value] : entries) {
            if (sums_[k] == 0) {
                queue_.push_back(k);
                std::ranges::push_heap(queue_);
            }
            accumulate(sums_[k], factor * value, prime);
        }
    };
    add_multiple(1, reduced(0, field_.residues_of(vector)).multiples);
    Residues result;
    while (!queue_.empty()) {
        std::ranges::pop_heap(queue_);
        const Pivot& pivot = pivots_[queue_.back()];
        const uint32_t multiple = field_.reduced(std::exchange(sums_[queue_.back()], 0));
        queue_.pop_back();
        if (multiple == 0) continue;
        result.push_back({pivot.row, field_.times(multiple, pivot.inverse)});
        add_multiple(prime - multiple, pivot.lower);
    }
    return result;
}

}  // namespace jordan
