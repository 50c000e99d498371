#include "core/kernels/word_operator.hpp"

#include <algorithm>
#include <cmath>

#include "core/base/stop.hpp"

namespace jordan {
namespace {

/// A product with fewer entries than this is over before another thread has joined it.
constexpr size_t entries_in_a_task = 80'000;

/// In multiply-adds of a dense product: a non-zero entry costs 6, and turning a row into lanes and back 24.
double sparse_cost(const RationalMatrix& pattern) {
    return 6.0 * static_cast<double>(pattern.nonzeros()) + 24.0 * static_cast<double>(pattern.order());
}

double dense_cost(const RationalMatrix& pattern) {
    return static_cast<double>(pattern.order() * pattern.width());
}

}  // namespace

double WordOperator::cost(const RationalMatrix& pattern) {
    return std::min(sparse_cost(pattern), dense_cost(pattern));
}

template <class Value>
void WordOperator::lay_out(const RationalMatrix& pattern, const Value& value, Tasks& tasks) {
    const auto starts = pattern.row_starts();
    const auto columns = pattern.all_columns();
    if (sparse_cost(pattern) < dense_cost(pattern)) {
        size_t longest = 0;
        values_.resize(columns.size());
        for (size_t i = 0; i < outputs_; ++i) {
            double sum = 0;
            for (size_t k = starts[i]; k < starts[i + 1]; ++k) sum += std::abs(values_[k] = value(k));
            norm_ = std::max(norm_, sum);
            longest = std::max(longest, starts[i + 1] - starts[i]);
        }
        // The sparse product cannot stop within a row to reduce.
        if (longest <= products_before_reducing || norm_ * largest_23_bit_residue <= exact_limit) {
            starts_.assign(starts.begin(), starts.end());
            indices_.assign(columns.begin(), columns.end());
            return;
        }
        values_ = {};
    }
    std::vector<double> norms(round_up(outputs_, packed_panel) / packed_panel);
    panels_ = WordRows::unset(norms.size() * inputs_, packed_panel);
    tasks.for_ranges(
        norms.size(), 1 + entries_in_a_task / (packed_panel * inputs_ + 1), [&](size_t begin, size_t end) {
            for (size_t panel = begin; panel < end; ++panel) {
                double* const entries = panels_[panel * inputs_];
                std::fill_n(entries, inputs_ * packed_panel, 0.0);
                for (size_t i = panel * packed_panel; i < std::min(outputs_, (panel + 1) * packed_panel);
                     ++i) {
                    double sum = 0;
                    for (size_t k = starts[i]; k < starts[i + 1]; ++k)
                        sum += std::abs(entries[columns[k] * packed_panel + i % packed_panel] = value(k));
                    norms[panel] = std::max(norms[panel], sum);
                }
            }
        });
    for (const double each : norms) norm_ = std::max(norm_, each);
}

WordOperator::WordOperator(const RationalMatrix& pattern, std::span<const double> values)
    : outputs_(pattern.order()), inputs_(pattern.width()) {
    Tasks alone;
    lay_out(
        pattern, [&](size_t k) { return values[k]; }, alone);
}

WordOperator::WordOperator(const RationalMatrix& matrix, Tasks& tasks)
    : outputs_(matrix.order()), inputs_(matrix.width()) {
    const Integer* const numerators = outputs_ == 0 ? nullptr : matrix.numerators(0).data();
    lay_out(
        matrix, [&](size_t k) { return static_cast<double>(*static_cast<const fmpz*>(numerators[k])); },
        tasks);
}

WordOperator::WordOperator(const WordRows& rows) : outputs_(rows.rows()), inputs_(rows.width()) {
    panels_ = WordRows(round_up(outputs_, packed_panel) / packed_panel * inputs_, packed_panel);
    for (size_t i = 0; i < outputs_; ++i) {
        double sum = 0;
        for (size_t j = 0; j < inputs_; ++j) sum += std::abs(packed_entry(i, j) = rows[i][j]);
        norm_ = std::max(norm_, sum);
    }
}

void WordOperator::apply_depth(Words y, Update update, ConstWords x, size_t from, size_t depth) const {
    kernels().multiply({y.data, y.stride, x.data + from, x.stride, panels_[from], packed_panel,
                        inputs_ * packed_panel, x.rows, depth, round_up(outputs_, row_padding), update});
}

void WordOperator::apply_part(Words y, ConstWords x, size_t part, size_t parts) const {
    const size_t panels = round_up(outputs_, packed_panel) / packed_panel;
    const size_t first = panels * part / parts;
    const size_t end = std::min(panels * (part + 1) / parts * packed_panel, round_up(outputs_, row_padding));
    kernels().multiply({y.data + first * packed_panel, y.stride, x.data, x.stride, panels_[first * inputs_],
                        packed_panel, inputs_ * packed_panel, x.rows, inputs_, end - first * packed_panel,
                        Update::assign});
}

void WordOperator::apply_together(Words y, ConstWords x, Tasks* tasks) const {
    if (tasks == nullptr || tasks->width() == 1) return apply(y, Update::assign, x);
    if (is_sparse()) {
        // The kernel takes a row in each lane.
        const size_t groups = round_up(x.rows, row_padding) / row_padding;
        const size_t grain = 1 + entries_in_a_task / (row_padding * (values_.size() + inputs_));
        return tasks->for_ranges(groups, grain, [&](size_t begin, size_t end) {
            const size_t first = begin * row_padding;
            const size_t count = std::min(x.rows, end * row_padding) - first;
            apply(y.slice(first, count), Update::assign, x.slice(first, count));
        });
    }
    // A long product has several parts for each thread, so that a slower one takes fewer.
    const size_t most = inputs_ * outputs_ * (1 + x.rows / 4) / entries_in_a_task;
    const size_t parts = std::min({most, std::max(tasks->width(), most / 8), outputs_ / packed_panel});
    if (parts <= 1) return apply(y, Update::assign, x);
    tasks->for_each(parts, [&](size_t part) { apply_part(y, x, part, parts); });
}

void WordOperator::apply(Words y, Update update, ConstWords x) const {
    throw_if_stopped();
    if (!is_sparse()) return apply_depth(y, update, x, 0, inputs_);
    WordRows scratch = WordRows::unset(x.rows > 1 ? inputs_ + row_padding : 1, row_padding);
    kernels().multiply_sparse({y.data, y.stride, x.data, x.stride, x.rows, inputs_, outputs_, starts_.data(),
                               indices_.data(), values_.data(), scratch[0], update == Update::add});
}

void WordOperator::apply(Words y, ConstWords x, Modulus modulus) const {
    throw_if_stopped();
    if (is_sparse() || norm_ * largest_23_bit_residue <= exact_limit) {
        apply(y, Update::assign, x);
        return reduce(y, outputs_, modulus);
    }
    for (size_t done = 0; done < inputs_; done += products_before_reducing) {
        apply_depth(y, done == 0 ? Update::assign : Update::add, x, done,
                    std::min(products_before_reducing, inputs_ - done));
        reduce(y, outputs_, modulus);
    }
}

}  // namespace jordan
