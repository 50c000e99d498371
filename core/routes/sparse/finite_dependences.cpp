#include "core/routes/sparse/finite_dependences.hpp"

#include "core/packed/packed_echelon.hpp"
#include "core/routes/sparse/sparse_pivots.hpp"

namespace jordan {
namespace {

using NumberedRow = ReducedRow<NumberedField>;

/// From a combination of reduced rows whose rests cancel, by their places in `rows`.
SparseVector with_pivot_rows(const SparseVector& combination, std::span<const NumberedRow> rows,
                             SparsePivots<NumberedField>& pivots) {
    const NumberedField& field = pivots.field();
    NumberedField::Residues multiples;
    for (const auto& [place, factor] : combination) {
        for (const auto& [k, value] : rows[place].multiples)
            multiples.push_back({k, field.times(field.negative(factor), value)});
    }
    SparseVector whole;
    for (auto& [row, value] : pivots.in_rows(multiples)) whole.push_back({row, std::move(value)});
    for (const auto& [place, factor] : combination) whole.push_back({rows[place].row, factor});
    return whole;
}

}  // namespace

std::vector<SparseVector> finite_dependences(std::span<const SparseVector> rows, size_t width,
                                             const PackedArithmetic& arithmetic, const Tuning& tuning,
                                             Tasks& tasks) {
    const Packing& packing = arithmetic.packing();
    SparsePivots<NumberedField> pivots(width, {arithmetic.scalars()});
    std::vector<NumberedRow> left = pivots.eliminate(
        rows, std::min(PackedArithmetic::cost(*arithmetic.scalars().field()), 2.0), INFINITY, tuning);
    // Short rows come first, as they give short dependences.
    std::ranges::stable_sort(left, {}, [](const NumberedRow& row) { return row.rest.size(); });
    std::vector<SparseVector> found;
    for (uint32_t i = 0; i < left.size() && left[i].rest.empty(); ++i)
        found.push_back(with_pivot_rows({{i, 1}}, left, pivots));
    const std::span<const NumberedRow> core = std::span(left).subspan(found.size());
    if (core.empty()) return found;

    tuning.note(Detour::dense_core);
    const auto [columns, places] = pivots.columns_of(core);
    tasks.require_memory(
        3 * packing.bytes_an_entry() * static_cast<double>(core.size() * columns.size()),
        "the dense core of order " + std::to_string(core.size()) + " that the elimination leaves",
        "a part of the network may fit");
    const PackedRows dense = arithmetic.zeros(core.size(), columns.size());
    for (size_t i = 0; i < core.size(); ++i) {
        for (const auto& [column, value] : core[i].rest) packing.set(dense[i], places[column], value);
    }
    std::vector<uint32_t> inserted;
    uint32_t next = 0;
    for (const auto& [row, others] :
         PackedEchelon(arithmetic, columns.size(), core.size()).insert_all(dense, &tasks)) {
        while (next < row) inserted.push_back(next++);
        SparseVector combination;
        for (size_t k = 0; (k = packing.first_nonzero(others[0], k, others.width())) < others.width(); ++k)
            combination.push_back({inserted[k], packing.get(others[0], k)});
        combination.push_back({next++, 1});
        found.push_back(with_pivot_rows(combination, core, pivots));
    }
    return found;
}

}  // namespace jordan
