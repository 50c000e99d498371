#include "core/packed/packed_echelon.hpp"

#include "core/base/stop.hpp"

namespace jordan {
namespace {

constexpr size_t columns_in_a_panel = PackedArithmetic::panel;
/// So many rows are cleared together, while a panel is in the cache.
constexpr size_t rows_in_a_run = 64;

}  // namespace

PackedEchelon::PackedEchelon(const PackedArithmetic& arithmetic, size_t width, size_t most_rank)
    : arithmetic_(arithmetic),
      width_(width),
      padded_(arithmetic.packing().end_of(width) / arithmetic.packing().words_in_a_slab() *
              arithmetic.packing().entries_in_a_slab()),
      most_rank_(std::min(most_rank, width)),
      pivots_(width),
      ends_((width + columns_in_a_panel - 1) / columns_in_a_panel) {}

void PackedEchelon::clear(const PackedRows& rows, size_t first, size_t end) const {
    throw_if_stopped();
    for (size_t panel = 0, column = 0; panel < ends_.size(); ++panel, column += columns_in_a_panel) {
        const std::span pivots(&pivots_[column], std::min(columns_in_a_panel, width_ - column));
        for (size_t i = first; i < end && ends_[panel] > 0; ++i)
            arithmetic_.add_panel(rows[i], rows[i], column, pivots, rows[i].stride, {column, ends_[panel]});
    }
}

PackedRows PackedEchelon::cleared(const PackedRows& rows, size_t first, Tasks* tasks) const {
    PackedRows run = arithmetic_.zeros(std::min(rows_in_a_run, rows.rows() - first), padded_ + most_rank_);
    for (size_t i = 0; i < run.rows(); ++i) arithmetic_.packing().copy(run[i], rows[first + i], width_);
    constexpr size_t words_in_a_task = 1 << 17;
    const size_t parts =
        tasks == nullptr
            ? 1
            : std::min({tasks->width(), run.rows(), rank_ * run.words().size() / words_in_a_task});
    const auto clear_part = [&](size_t part) {
        clear(run, run.rows() * part / parts, run.rows() * (part + 1) / parts);
    };
    parts <= 1 ? clear(run, 0, run.rows()) : tasks->for_each(parts, clear_part);
    return run;
}

bool PackedEchelon::take(const PackedRows& rows, size_t row) {
    const Packing& packing = arithmetic_.packing();
    const FiniteScalars& scalars = arithmetic_.scalars();
    if (row > 0) clear(rows, row, row + 1);
    const size_t column = packing.first_nonzero(rows[row], 0, width_);
    if (column == width_) return false;
    if (rank_ % rows_in_a_run == 0)
        storage_.push_back(rows.blank(std::min(rows_in_a_run, most_rank_ - rank_)));
    const PackedRow pivot = storage_.back()[rank_ % rows_in_a_run];
    packing.set(rows[row], padded_ + rank_++, 1);
    const Columns columns{column, ends_[column / columns_in_a_panel] = padded_ + rank_};
    arithmetic_.add_multiple(pivot, scalars.negative(scalars.inverse(packing.get(rows[row], column))),
                             rows[row], columns);
    for (size_t j = column - column % columns_in_a_panel; j < column; ++j) {
        if (const PackedRow other{pivots_[j], pivot.stride}; other.words != nullptr)
            arithmetic_.add_multiple(other, packing.get(other, column), pivot, columns);
    }
    pivots_[column] = pivot.words;
    return true;
}

size_t PackedEchelon::insert(const PackedRows& rows, Tasks* tasks) {
    for (size_t first = 0; first < rows.rows(); first += rows_in_a_run) {
        const PackedRows run = cleared(rows, first, tasks);
        for (size_t i = 0; i < run.rows(); ++i) {
            if (!take(run, i)) return first + i;
        }
    }
    return rows.rows();
}

std::vector<PackedEchelon::Dependence> PackedEchelon::insert_all(const PackedRows& rows, Tasks* tasks) {
    std::vector<Dependence> found;
    for (size_t first = 0; first < rows.rows(); first += rows_in_a_run) {
        const PackedRows run = cleared(rows, first, tasks);
        for (size_t i = 0; i < run.rows(); ++i) {
            if (take(run, i)) continue;
            found.push_back({first + i, arithmetic_.zeros(1, rank_)});
            arithmetic_.packing().copy(found.back().others[0], combination_of(run[i]), rank_);
        }
    }
    return found;
}

PackedRows PackedEchelon::complements(const PackedRows& rows) const {
    PackedRows result = arithmetic_.zeros(rows.rows(), rank_);
    for (size_t first = 0; first < rows.rows(); first += rows_in_a_run) {
        const PackedRows run = cleared(rows, first, nullptr);
        for (size_t i = 0; i < run.rows(); ++i)
            arithmetic_.packing().copy(result[first + i], combination_of(run[i]), rank_);
    }
    return result;
}

PackedRows PackedEchelon::cancel(PackedRows vectors, const PackedRows& witnesses,
                                 const PackedRows& sources) const {
    arithmetic_.add_product(vectors, complements(witnesses), sources);
    return vectors;
}

}  // namespace jordan
