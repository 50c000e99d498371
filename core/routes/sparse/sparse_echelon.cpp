#include "core/routes/sparse/sparse_echelon.hpp"

#include <algorithm>
#include <cmath>

#include "core/kernels/echelon.hpp"
#include "core/numbers/polynomial.hpp"

namespace jordan {
namespace {

/// A core of up to this many rows costs about as much as the sparse pivots before it.
constexpr double cheap_core = 200;

}  // namespace

SparseEchelon::SparseEchelon(std::span<const SparseVector> rows, size_t width, ulong prime, Effort effort,
                             const Tuning& tuning, Tasks& tasks)
    : SparseEchelon(width, prime) {
    std::vector<Row> left = eliminate(rows, 1, effort == Effort::cheap ? cheap_core : INFINITY, tuning);
    std::erase_if(left, [&](const Row& row) {
        if (row.rest.empty()) dependent_.push_back(row.row);
        return row.rest.empty();
    });
    dependent_before_core_ = dependent_.size();
    if (left.empty()) return;
    const auto [columns, places] = columns_of(left);
    has_narrow_core_ = columns.size() < left.size();
    is_whole_ = effort == Effort::whole || static_cast<double>(left.size()) <= tuning.patience * cheap_core;
    if (!is_whole_) return;
    tuning.note(Detour::dense_core);
    eliminate_core(std::move(left), columns, places, tasks);
}

void SparseEchelon::eliminate_core(std::vector<Row> rows, std::span<const uint32_t> columns,
                                   std::span<const uint32_t> places, Tasks& tasks) {
    const ulong prime = field().prime();
    const size_t width = columns.size();
    const size_t most_rank = std::min(rows.size(), width);
    const auto area = static_cast<double>(most_rank * width);
    tasks.require_memory(
        2 * sizeof(double) * area,
        "the dense core of order " + std::to_string(most_rank) + " that the elimination leaves",
        "a part of the network may fit");
    Echelon core(width, prime, most_rank);
    std::vector<Row*> taken;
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

    const auto first = static_cast<uint32_t>(pivots().size());
    const auto residue = [&](double value) { return static_cast<uint32_t>(canonical(value, prime)); };
    for (uint32_t i = 0; i < taken.size(); ++i) {
        Pivot<NarrowField> pivot{taken[i]->row,
                                 columns[core.column(i)],
                                 residue(core.inverse_pivot(i)),
                                 std::move(taken[i]->multiples),
                                 {}};
        scale_residues(pivot.lower, pivot.inverse, field());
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

bool SparseEchelon::insert(uint32_t row, const SparseVector& vector) {
    Row left = reduced(row, field().residues_of(vector));
    if (left.rest.empty()) return false;
    add(pivot_of(std::move(left), 0, field()));
    return true;
}

}  // namespace jordan
