#include "core/kernels/echelon.hpp"

#include <algorithm>
#include <numeric>

#include "core/base/stop.hpp"
#include "core/numbers/polynomial.hpp"

#include <flint/ulong_extras.h>

namespace jordan {
namespace {

/// Panels act on the far columns in groups, so that each entry there is loaded and stored less often.
constexpr size_t pivot_group = 3 * pivot_panel;

/// An entry gains one product for each pivot, so it is reduced after this many.
constexpr size_t pivots_between_reductions = products_before_reducing - pivot_panel;
static_assert(pivots_between_reductions % pivot_group == 0);

/// Fewer multiply-adds are over before another thread has joined in.
constexpr size_t work_in_a_task = 300'000;

/// Whole panels. Rows a multiple of 1 KiB apart would fall into the same few sets of the cache.
size_t padded_width(size_t width) {
    const size_t whole = round_up(width, pivot_panel);
    return whole % 128 == 0 ? whole + row_padding : whole;
}

/// Calls body(first, count) on parts of so many rows. The kernels take them four at a time.
void in_parts(size_t rows, size_t work_of_a_row, Tasks* tasks, const auto& body) {
    constexpr size_t tile = 4;
    const size_t tiles = round_up(rows, tile) / tile;
    const size_t parts =
        tasks == nullptr ? 1 : std::min({rows * work_of_a_row / work_in_a_task, tiles, tasks->width()});
    if (parts <= 1) return body(0, rows);
    tasks->for_each(parts, [&](size_t part) {
        const size_t first = tiles * part / parts * tile;
        body(first, std::min(rows, tiles * (part + 1) / parts * tile) - first);
    });
}

}  // namespace

Echelon::Echelon(size_t width, uint64_t prime, size_t expected_rank)
    : width_(width),
      prime_(prime),
      modulus_(modulus_of(prime)),
      columns_(width),
      factors_(0, padded_width(width)),
      upper_panels_(0, pivot_panel),
      lower_panels_(0, pivot_panel) {
    std::iota(columns_.begin(), columns_.end(), 0);
    for (WordRows* rows : {&factors_, &upper_panels_, &lower_panels_}) rows->reserve(expected_rank);
}

void Echelon::permute(ConstWords rows, Words result) const {
    for (size_t i = 0; i < rows.rows; ++i) {
        const double* const from = rows[i];
        double* const to = result[i];
        if (columns_moved_) {
            for (size_t j = 0; j < width_; ++j) to[j] = from[columns_[j]];
        } else {
            std::copy_n(from, width_, to);
        }
        std::fill(to + width_, to + factors_.width(), 0.0);
    }
}

void Echelon::eliminate(Words rows, size_t first, size_t end) const {
    const auto subtract = [&](size_t from, size_t to, size_t column, size_t last_column) {
        if (column >= std::min(last_column, width_)) return;
        multiply(rows.from_column(column), Update::subtract, rows.from_column(from),
                 factors_.view().slice(from, to - from).from_column(column),
                 std::min(last_column, width_) - column);
    };
    for (size_t group = first; group < end;) {
        const size_t next = std::min(round_up(group + 1, pivot_group), round_up(end, pivot_panel));
        for (size_t panel = group; panel < next; panel += pivot_panel) {
            const size_t last = std::min(panel + pivot_panel, end);
            kernels().substitute({rows.data + panel, rows.stride, rows.rows, upper_panels_[panel],
                                  pivot_panel, last - panel, true},
                                 modulus_);
            subtract(panel, last, panel + pivot_panel, next);
        }
        subtract(group, std::min(next, end), next, width_);
        if (next % pivots_between_reductions == 0 && next < width_ && next <= end)
            reduce(rows.from_column(next), width_ - next, modulus_);
        group = next;
    }
}

/// Makes the first of the pending rows, cleared of all pivots, the next row of U.
bool Echelon::take_pivot(Words pending) {
    const size_t at = rank();
    const size_t panel = at / pivot_panel * pivot_panel;
    double* const row = pending[0];
    kernels().reduce(row + panel, factors_.width() - panel, modulus_);
    const size_t found = std::find_if(row + at, row + width_, [](double x) { return x != 0; }) - row;
    if (found == width_) return false;
    if (found != at) {
        std::swap(columns_[at], columns_[found]);
        columns_moved_ = true;
        for (size_t i = 0; i < at + pending.rows; ++i) std::swap(factors_[i][at], factors_[i][found]);
        for (size_t i = panel; i < at; ++i)
            std::copy(factors_[i] + at, factors_[i] + panel + pivot_panel, upper_panels_[i] + at - panel);
    }
    inverse_pivots_.push_back(balanced(n_invmod(canonical(row[at], prime_), prime_), prime_));
    kernels().scale(row, inverse_pivots_.back(), factors_.width(), modulus_);
    double* const lower = lower_panels_.append_unset();
    double* const upper = upper_panels_.append_unset();
    for (size_t j = 0; j < pivot_panel; ++j) {
        lower[j] = panel + j < at ? row[panel + j] : 0;
        upper[j] = panel + j > at ? row[panel + j] : 0;
    }
    return true;
}

size_t Echelon::insert(ConstWords rows, Tasks* tasks) {
    size_t done = 0;
    while (done < rows.rows && rank() < width_) {
        throw_if_stopped();
        const size_t start = rank();
        const size_t count =
            std::min(rows.rows - done, std::min(round_up(start + 1, pivot_group), width_) - start);
        while (factors_.rows() < start + count) factors_.append_unset();
        const Words pending = factors_.view().slice(start, count);
        size_t panel = start / pivot_panel * pivot_panel;
        in_parts(count, panel * (width_ - panel / 2), tasks, [&](size_t first, size_t own) {
            permute(rows.slice(done + first, own), pending.slice(first, own));
            eliminate(pending.slice(first, own), 0, panel);
        });
        for (size_t i = 0; i < count; ++i, ++done) {
            if (rank() == panel + pivot_panel) {
                in_parts(count - i, pivot_panel * (width_ - panel), tasks, [&](size_t first, size_t own) {
                    eliminate(pending.slice(i + first, own), panel, rank());
                });
                panel = rank();
            }
            eliminate(pending.slice(i, 1), panel, rank());
            if (!take_pivot(pending.slice(i, count - i))) return done;
        }
    }
    return done;
}

std::vector<size_t> Echelon::insert_all(ConstWords rows, Tasks* tasks) {
    std::vector<size_t> dependent;
    // The work on the rows after a dependent one is lost, so runs start short again there.
    for (size_t done = 0, run = rows.rows; done < rows.rows;) {
        const size_t count = std::min(run, rows.rows - done);
        const size_t inserted = insert(rows.slice(done, count), tasks);
        done += inserted;
        if (inserted < count) dependent.push_back(done++);
        run = inserted < count ? inserted + 1 : 2 * run;
    }
    return dependent;
}

WordRows Echelon::coordinates(ConstWords rows, Tasks* tasks) const {
    WordRows result(rows.rows, rank());
    in_parts(rows.rows, rank() * width_, tasks, [&](size_t first, size_t own) {
        write_coordinates(rows.slice(first, own), result.view().slice(first, own));
    });
    return result;
}

void Echelon::write_coordinates(ConstWords rows, Words result) const {
    WordRows solved = WordRows::unset(rows.rows, factors_.width());
    const Words view = solved.view();
    permute(rows, view);
    eliminate(view, 0, rank());
    for (size_t end = rank(), since_reduced = 0; end > 0;) {
        const size_t panel = (end - 1) / pivot_panel * pivot_panel;
        const ConstWords lower = factors_.view().slice(panel, end - panel);
        kernels().substitute(
            {view.data + panel, view.stride, view.rows, lower_panels_[panel], pivot_panel, lower.rows, false},
            modulus_);
        multiply(view, Update::subtract, view.from_column(panel), lower, panel);
        if ((since_reduced += pivot_panel) % pivots_between_reductions == 0) reduce(view, panel, modulus_);
        end = panel;
    }
    std::vector<double> scales = inverse_pivots_;
    scales.resize(result.stride);
    for (size_t i = 0; i < rows.rows; ++i) {
        std::copy_n(solved[i], rank(), result[i]);
        kernels().scale_each(result[i], scales.data(), result.stride, modulus_);
    }
}

}  // namespace jordan
