// The sparse phase of an elimination. Each pivot is chosen to make little fill, after Markowitz: it lies in a
// shortest row or a shortest column.
#include "core/routes/sparse/residues.hpp"

#include <algorithm>

#include "core/base/stop.hpp"

namespace jordan {
namespace {

constexpr uint32_t no_line = UINT32_MAX;

/// An entry of a sparse row update costs about this many multiply-adds of a dense elimination.
constexpr double sparse_penalty = 16;

/// A pivot that touches fewer entries than this is cheaper than setting up the dense kernels.
constexpr double trifling_update = 400;

/// So many of the shortest rows and columns are searched. More give less fill, at a cost for each pivot.
constexpr size_t lines_searched = 3;

/// Rows or columns, listed by their number of entries. Those without any are in no list.
class LinesByCount {
public:
    LinesByCount(size_t lines, size_t most) : links_(lines), first_(most + 1, no_line) {}

    uint32_t count(uint32_t line) const { return links_[line].count; }
    size_t size() const { return size_; }

    void set(uint32_t line, uint32_t count) {
        Link& link = links_[line];
        if (link.count == count) return;
        if (link.count > 0) {
            (link.before == no_line ? first_[link.count] : links_[link.before].after) = link.after;
            if (link.after != no_line) links_[link.after].before = link.before;
            --size_;
        }
        link = {count, no_line, first_[count]};
        if (count == 0) return;
        if (link.after != no_line) links_[link.after].before = line;
        first_[count] = line;
        least_ = std::min(least_, count);
        ++size_;
    }

    /// There must be one.
    uint32_t shortest() {
        while (first_[least_] == no_line) ++least_;
        return first_[least_];
    }
    uint32_t next_as_short(uint32_t line) const { return links_[line].after; }

private:
    struct Link {
        uint32_t count = 0;
        uint32_t before = no_line;
        uint32_t after = no_line;
    };
    std::vector<Link> links_;
    std::vector<uint32_t> first_;
    uint32_t least_ = 1;
    size_t size_ = 0;
};

template <class F>
class Markowitz {
public:
    using Entries = typename F::Residues;

    Markowitz(std::vector<ReducedRow<F>>& rows, size_t width, const F& field)
        : rows_(rows),
          field_(field),
          by_length_(rows.size(), width),
          by_height_(width, rows.size()),
          rows_of_(width),
          places_(width, no_line) {
        std::vector<uint32_t> heights(width);
        for (uint32_t i = 0; i < rows.size(); ++i) {
            for (const auto& entry : rows[i].rest) ++heights[entry.index];
            by_length_.set(i, rows[i].rest.size());
            entries_ += rows[i].rest.size();
        }
        for (uint32_t j = 0; j < width; ++j) {
            by_height_.set(j, heights[j]);
            rows_of_[j].reserve(heights[j]);
        }
        for (uint32_t i = 0; i < rows.size(); ++i) {
            for (const auto& entry : rows[i].rest) rows_of_[entry.index].push_back(i);
        }
    }

    std::vector<Pivot<F>> run(double patience, double largest_core) && {
        std::vector<uint8_t> is_pivot(rows_.size());
        while (by_length_.size() > 0) {
            const Choice choice = choose();
            const auto active = static_cast<double>(by_length_.size());
            const double touched = by_height_.count(choice.column) *
                                   (static_cast<double>(entries_) / active + by_length_.count(choice.row));
            const double dense =
                std::min(active * static_cast<double>(by_height_.size()), largest_core * largest_core) /
                sparse_penalty;
            if (choice.fill > 0 && touched > patience * (trifling_update + dense)) break;
            is_pivot[choice.row] = 1;
            eliminate(choice.row, choice.column);
        }
        std::vector<ReducedRow<F>> left;
        for (size_t i = 0; i < rows_.size(); ++i) {
            if (is_pivot[i] == 0) left.push_back(std::move(rows_[i]));
        }
        rows_ = std::move(left);
        return std::move(pivots_);
    }

private:
    struct Choice {
        uint32_t row = no_line;
        uint32_t column = no_line;
        uint64_t fill = UINT64_MAX;
    };

    uint64_t fill_of(uint32_t row, uint32_t column) const {
        return uint64_t{by_length_.count(row) - 1} * (by_height_.count(column) - 1);
    }

    size_t place_in(uint32_t row, uint32_t column) const {
        return std::ranges::find(rows_[row].rest, column, &Entries::value_type::index) -
               rows_[row].rest.begin();
    }

    Choice choose() {
        Choice best;
        uint32_t row = by_length_.shortest();
        uint32_t column = by_height_.shortest();
        for (size_t searched = 0; searched < lines_searched && best.fill > 0; ++searched) {
            if (column != no_line) {
                for (const uint32_t i : rows_of_[column]) {
                    if (by_length_.count(i) > 0 && fill_of(i, column) < best.fill &&
                        place_in(i, column) < rows_[i].rest.size())
                        best = {i, column, fill_of(i, column)};
                }
                column = by_height_.next_as_short(column);
            }
            if (row != no_line && best.fill > 0) {
                for (const auto& entry : rows_[row].rest) {
                    if (fill_of(row, entry.index) < best.fill)
                        best = {row, entry.index, fill_of(row, entry.index)};
                }
                row = by_length_.next_as_short(row);
            }
        }
        return best;
    }

    void eliminate(uint32_t row, uint32_t column) {
        throw_if_stopped();
        entries_ -= rows_[row].rest.size();
        by_length_.set(row, 0);
        by_height_.set(column, 0);
        const size_t place = place_in(row, column);
        const Entries& upper = pivots_.emplace_back(pivot_of(std::move(rows_[row]), place, field_)).upper;
        changes_.assign(upper.size(), -1);
        last_met_.assign(upper.size(), no_line);
        for (uint32_t k = 0; k < upper.size(); ++k) places_[upper[k].index] = k;
        for (const uint32_t other : std::exchange(rows_of_[column], {})) {
            if (by_length_.count(other) > 0) clear_column(other, column, upper);
        }
        for (uint32_t k = 0; k < upper.size(); ++k) {
            places_[upper[k].index] = no_line;
            by_height_.set(upper[k].index, by_height_.count(upper[k].index) + changes_[k]);
        }
    }

    /// Takes the multiple of the newest pivot that clears its column.
    void clear_column(uint32_t row, uint32_t column, const Entries& upper) {
        Entries& rest = rows_[row].rest;
        const size_t place = place_in(row, column);
        if (place == rest.size()) return;
        entries_ -= rest.size();
        const auto multiple = std::exchange(rest[place], rest.back()).value;
        rest.pop_back();
        rows_[row].multiples.push_back({static_cast<uint32_t>(pivots_.size() - 1), multiple});
        const auto factor = field_.negative(multiple);
        for (size_t i = rest.size(); i-- > 0;) {
            const uint32_t k = places_[rest[i].index];
            if (k == no_line) continue;
            last_met_[k] = row;
            rest[i].value = field_.plus_product(rest[i].value, factor, upper[k].value);
            if (!F::is_zero(rest[i].value)) continue;
            --changes_[k];
            rest[i] = rest.back();
            rest.pop_back();
        }
        for (uint32_t k = 0; k < upper.size(); ++k) {
            if (last_met_[k] == row) continue;
            rest.push_back({upper[k].index, field_.times(factor, upper[k].value)});
            rows_of_[upper[k].index].push_back(row);
            ++changes_[k];
        }
        entries_ += rest.size();
        by_length_.set(row, rest.size());
    }

    std::vector<ReducedRow<F>>& rows_;
    const F& field_;
    LinesByCount by_length_;
    LinesByCount by_height_;
    /// For each column, the rows that have had an entry in it.
    std::vector<std::vector<uint32_t>> rows_of_;
    size_t entries_ = 0;
    std::vector<Pivot<F>> pivots_;
    /// For the newest pivot: the place of each column in its row; and by place, the change in that column's
    /// height, and the last row that had an entry there.
    std::vector<uint32_t> places_;
    std::vector<int32_t> changes_;
    std::vector<uint32_t> last_met_;
};

}  // namespace

template <class F>
std::vector<Pivot<F>> markowitz_pivots(std::vector<ReducedRow<F>>& rows, size_t width, const F& field,
                                       double patience, double largest_core) {
    return Markowitz<F>(rows, width, field).run(patience, largest_core);
}

template std::vector<Pivot<NarrowField>> markowitz_pivots(std::vector<ReducedRow<NarrowField>>&, size_t,
                                                          const NarrowField&, double, double);
template std::vector<Pivot<NumberedField>> markowitz_pivots(std::vector<ReducedRow<NumberedField>>&, size_t,
                                                            const NumberedField&, double, double);

}  // namespace jordan
