#include "core/derived/ball_functions.hpp"

#include <cmath>
#include <deque>

#include "core/base/stop.hpp"

namespace jordan {
namespace {

struct BallEntry {
    uint32_t column;
    Ball value;
};
using BallRows = std::vector<std::vector<BallEntry>>;

/// (A - shift) t.
BallRows scaled_rows(const FieldMatrix& matrix, const Rational& shift, const Ball& t) {
    const Ball z = z_of(*matrix.field, t.precision());
    BallRows rows(matrix.order());
    for (uint32_t i = 0; SparseFieldVector & row : matrix.rows()) {
        throw_if_stopped();
        if (std::ranges::count(row, i, &Component::index) == 0) row.push_back({i, Element()});
        for (auto& [j, value] : row) {
            if (i == j) value -= Element(shift);
            if (!value.is_zero()) rows[i].push_back({j, value_at(value, z) * t});
        }
        ++i;
    }
    return rows;
}

/// The lesser of the greatest sums of moduli in a row and in a column.
Ball norm_of(const BallRows& rows) {
    std::vector<Ball> columns(rows.size());
    Ball by_rows;
    Ball by_columns;
    for (const auto& row : rows) {
        Ball sum;
        for (const auto& [j, value] : row) {
            sum = sum + value.bound();
            by_columns = by_columns.hull(columns[j] = columns[j] + value.bound()).bound();
        }
        by_rows = by_rows.hull(sum).bound();
    }
    return (by_rows - by_columns).has_negative_real_part() ? by_rows : by_columns;
}

/// With it, the series of a Markov generator has no negative term.
Rational least_on_diagonal(const RationalMatrix& matrix) {
    Rational least;
    for (uint32_t i = 0; i < matrix.order(); ++i) {
        const Integer* const numerator = matrix.numerator_at(i, i);
        const Rational own =
            numerator == nullptr ? Rational() : Rational::reduced(*numerator, matrix.denominator(i));
        if (i == 0 || own < least) least = own;
    }
    return least;
}

Ball total_size(const std::vector<Ball>& vector) {
    Ball sum;
    for (const Ball& each : vector) sum = sum + each.bound().centre(64);
    return sum.bound();
}

/// From term 2 |B| on, each is at most half the one before. So all that follow one are together no larger
/// than it.
std::vector<Ball> series_on(std::vector<Ball> term, const BallRows& rows, double norm, slong precision,
                            Tasks& tasks) {
    std::vector<Ball> sum = term;
    for (slong k = 1;; ++k) {
        throw_if_stopped();
        const Ball share(Rational{1, k}, precision);
        std::vector<Ball> next(term.size(), Ball(precision));
        tasks.for_ranges(rows.size(), 500, [&](size_t begin, size_t end) {
            for (size_t i = begin; i < end; ++i) {
                for (const auto& [j, value] : rows[i]) next[i].add_product(value, term[j]);
                sum[i] = sum[i] + (next[i] = next[i] * share);
            }
        });
        term = std::move(next);
        if (std::ranges::all_of(term, &Ball::is_zero)) return sum;
        if (static_cast<double>(k) < 2 * norm + 1 || k % 4 != 0) continue;
        const Ball rest = total_size(term);
        if (rest.exponent() > total_size(sum).exponent() - precision) continue;
        const bool is_real =
            std::ranges::all_of(sum, &Ball::is_real) && std::ranges::all_of(rows, [](const auto& row) {
                return std::ranges::all_of(row, &Ball::is_real, &BallEntry::value);
            });
        for (Ball& each : sum) each = is_real ? each.widened(rest).real_part() : each.widened(rest);
        return sum;
    }
}

class BallMatrix {
public:
    explicit BallMatrix(size_t order) : order_(static_cast<slong>(order)) {
        arb().acb_mat_init(value_, order_, order_);
    }
    explicit BallMatrix(const BallRows& rows) : BallMatrix(rows.size()) {
        for (slong i = 0; i < order_; ++i) {
            for (const auto& [j, value] : rows[i]) arb().acb_set((*this)[i * order_ + j], value);
        }
    }
    BallMatrix(const BallMatrix&) = delete;
    BallMatrix& operator=(const BallMatrix&) = delete;
    ~BallMatrix() { arb().acb_mat_clear(value_); }

    operator acb_mat_struct*() { return value_; }
    /// Row by row.
    acb_struct* operator[](slong at) { return acb_mat_entry(value_, at / order_, at % order_); }

    std::vector<Ball> entries(slong precision) {
        std::vector<Ball> all(order_ * order_, Ball(precision));
        for (slong at = 0; at < order_ * order_; ++at) arb().acb_set(all[at], (*this)[at]);
        return all;
    }

private:
    slong order_;
    acb_mat_t value_{};
};

void require_balls(double matrices, size_t order, slong precision, Tasks& tasks) {
    tasks.require_memory(
        matrices * static_cast<double>(order * order) * (100 + static_cast<double>(precision) / 4),
        "the decimals of a function of the matrix", "give a --vector");
}

}  // namespace

std::vector<Ball> exponential_at(const FieldMatrix& matrix, const Ball& t, Tasks& tasks) {
    require_balls(8, matrix.order(), t.precision(), tasks);
    BallMatrix result(matrix.order());
    arb().acb_mat_exp(result, BallMatrix(scaled_rows(matrix, {}, t)), t.precision());
    return result.entries(t.precision());
}

std::vector<Ball> polynomial_at(std::span<const Ball> polynomial, const FieldMatrix& matrix, Tasks& tasks) {
    const auto n = static_cast<slong>(matrix.order());
    const slong precision = polynomial.empty() ? 64 : polynomial[0].precision();
    const auto stride = static_cast<size_t>(std::sqrt(static_cast<double>(polynomial.size()))) + 1;
    require_balls(static_cast<double>(stride + 3), n, precision, tasks);
    // From A on.
    std::deque<BallMatrix> powers;
    powers.emplace_back(scaled_rows(matrix, {}, {Rational{1}, precision}));
    while (powers.size() < stride) {
        throw_if_stopped();
        BallMatrix& last = powers.back();
        arb().acb_mat_mul(powers.emplace_back(n), last, powers.front(), precision);
    }
    BallMatrix sum(n);
    for (size_t k = polynomial.size(); k-- > 0;) {
        throw_if_stopped();
        for (slong at = 0; at < n * n; ++at) {
            if (k % stride > 0)
                arb().acb_addmul(sum[at], powers[k % stride - 1][at], polynomial[k], precision);
            if (k % stride == 0 && at / n == at % n)
                arb().acb_add(sum[at], sum[at], polynomial[k], precision);
        }
        if (k % stride == 0 && k > 0) arb().acb_mat_mul(sum, sum, powers.back(), precision);
    }
    return sum.entries(precision);
}

std::vector<Ball> polynomial_at(std::span<const Ball> polynomial, const FieldMatrix& matrix,
                                const FieldVector& vector, Tasks& tasks) {
    const slong precision = polynomial.empty() ? 64 : polynomial[0].precision();
    const BallRows rows = scaled_rows(matrix, {}, {Rational{1}, precision});
    const Ball z = z_of(*matrix.field, precision);
    std::vector<Ball> sum(rows.size(), Ball(precision));
    for (size_t k = polynomial.size(); k-- > 0;) {
        throw_if_stopped();
        std::vector<Ball> next(rows.size());
        tasks.for_ranges(rows.size(), 500, [&](size_t begin, size_t end) {
            for (size_t i = begin; i < end; ++i) {
                next[i] = polynomial[k] * value_at(vector[i], z);
                for (const auto& [j, value] : rows[i]) next[i].add_product(value, sum[j]);
            }
        });
        sum = std::move(next);
    }
    return sum;
}

std::vector<Ball> exponential_at(const FieldMatrix& matrix, const Ball& t, const FieldVector& vector,
                                 Tasks& tasks) {
    const size_t n = matrix.order();
    const Ball z = z_of(*matrix.field, t.precision());
    std::vector<Ball> start;
    for (const Element& each : vector) start.push_back(value_at(each, z));
    const Rational shift = least_on_diagonal(matrix.planes.front());
    const BallRows rows = scaled_rows(matrix, shift, t);
    const double norm = norm_of(rows).rough().real();
    double entries = 0;
    for (const auto& row : rows) entries += static_cast<double>(row.size() + 2);
    const auto bits = static_cast<double>(t.precision());
    if ((3 * norm + bits / 4) * entries >
            (std::log2(norm + 2) + 2 * std::sqrt(bits)) * std::pow(static_cast<double>(n), 3) + 1e5 ||
        !std::isfinite(norm)) {
        const std::vector<Ball> whole = exponential_at(matrix, t, tasks);
        std::vector<Ball> result(n, Ball(t.precision()));
        for (size_t at = 0; at < n * n; ++at) result[at / n].add_product(whole[at], start[at % n]);
        return result;
    }
    std::vector<Ball> result = series_on(std::move(start), rows, norm, t.precision(), tasks);
    const Ball scale = (Ball(shift, t.precision()) * t).mapped(arb().acb_exp);
    for (Ball& each : result) each = each * scale;
    return result;
}

}  // namespace jordan
