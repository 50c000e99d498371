#include "core/routes/proof/orthogonal_rows.hpp"

#include <cmath>
#include <numeric>

#include "core/base/stop.hpp"
#include "core/kernels/word_rows.hpp"

namespace jordan {
namespace {

/// Rows that one product takes at once.
constexpr size_t rows_in_a_block = 24;

double inner_product(const double* x, const double* y, size_t length) {
    return std::transform_reduce(x, x + length, y, 0.0);
}

/// X M, where row i of X or of the result matters only up to its diagonal.
WordRows lower_product(const WordRows& x, const WordRows& m, bool is_x_lower, Tasks& tasks) {
    const size_t n = x.rows();
    WordRows result = WordRows::unset(n, n);
    const size_t blocks = (n - 1) / rows_in_a_block + 1;
    tasks.for_each(blocks, [&](size_t task) {
        const size_t first = (blocks - 1 - task) * rows_in_a_block;
        const size_t end = std::min(n, first + rows_in_a_block);
        std::fill(result[first], result[end], 0.0);
        multiply(result.view().slice(first, end - first), Update::assign, x.view().slice(first, end - first),
                 m.view().slice(0, is_x_lower ? end : n), is_x_lower ? n : end);
    });
    return result;
}

/// T with T G T^T near to diagonal, from the lower triangle of G. Its errors only weaken the bound.
WordRows conjugate_rows(const WordRows& gram, Tasks& tasks) {
    const size_t n = gram.rows();
    WordRows rows = WordRows::identity(n);
    // Column j is t_j over t_j G t_j^T.
    WordRows duals(n, n);
    WordRows parts(rows_in_a_block, n);
    for (size_t first = 0; first < n; first += rows_in_a_block) {
        throw_if_stopped();
        const size_t count = std::min(rows_in_a_block, n - first);
        const Words own = parts.view().slice(0, count);
        multiply_together(own, Update::assign, gram.view().slice(first, count), duals.view().slice(0, first),
                          first, tasks);
        multiply_together(rows.view().slice(first, count), Update::subtract, own, rows.view().slice(0, first),
                          first, tasks);
        for (size_t i = first; i < first + count; ++i) {
            for (size_t j = first; j < i; ++j)
                parts[0][j] = inner_product(gram[i], rows[j], j + 1) * duals[j][j];
            multiply(rows.view().slice(i, 1), Update::subtract, parts.view().from_column(first).slice(0, 1),
                     rows.view().slice(first, i - first), i);
            const double square = inner_product(gram[i], rows[i], i + 1);
            for (size_t j = 0; j <= i; ++j) duals[j][i] = rows[i][j] / square;
        }
    }
    return rows;
}

}  // namespace

std::vector<OrthogonalRow> orthogonal_rows(const RationalMatrix& matrix, Tasks& tasks) {
    const size_t n = matrix.order();
    std::vector<double> denominators(n);
    for (size_t i = 0; i < n; ++i) {
        if (std::max(matrix.bits(), matrix.denominator(i).bits()) > 53) return {};
        denominators[i] = fmpz_get_d(matrix.denominator(i));
    }
    WordRows entries = WordRows::unset(n, n);
    WordRows transposed = WordRows::unset(n, n);
    std::vector<double> row_squares(n);
    tasks.for_each(n, [&](size_t i) {
        std::fill_n(entries[i], entries.stride(), 0.0);
        const auto columns = matrix.columns(i);
        for (size_t k = 0; k < columns.size(); ++k)
            entries[i][columns[k]] = static_cast<double>(*static_cast<const fmpz*>(matrix.numerators(i)[k]));
        row_squares[i] = inner_product(entries[i], entries[i], n);
    });
    tasks.for_each(n, [&](size_t j) {
        for (size_t i = 0; i < transposed.stride(); ++i) transposed[j][i] = i < n ? entries[i][j] : 0;
    });
    const double squares = std::reduce(row_squares.begin(), row_squares.end());
    // The rows of (B, 3 D) are made orthogonal, as the circles have about that reach. The second term keeps
    // the condition within what doubles can bear.
    WordRows gram = lower_product(entries, std::exchange(transposed, {}), false, tasks);
    for (size_t i = 0; i < n; ++i) gram[i][i] += 9 * denominators[i] * denominators[i] + 0x1p-44 * squares;
    WordRows rows = conjugate_rows(gram, tasks);
    gram = {};
    for (size_t i = 0; i < n; ++i) {
        rows[i][i] = 1;
        std::fill(rows[i] + i + 1, rows[i] + n, 0.0);
    }
    const WordRows products = lower_product(rows, entries, true, tasks);
    // In any order of summation, t B is off by at most n 2^-52 |t| times the norm of Frobenius.
    const double error = static_cast<double>(n) * 0x1p-51 * std::sqrt(squares);
    const double slack = 1 + static_cast<double>(n + 8) * 0x1p-50;
    std::vector<OrthogonalRow> bounds;
    for (size_t i = 0; i < n; ++i) {
        const double length = std::sqrt(inner_product(rows[i], rows[i], n));
        const double norm = std::sqrt(inner_product(products[i], products[i], n)) + error * length;
        std::transform(rows[i], rows[i] + n, denominators.begin(), rows[i], std::multiplies{});
        bounds.push_back({slack * norm, slack * std::sqrt(inner_product(rows[i], rows[i], n))});
        if (!(bounds.back().norm + bounds.back().denominator < 0x1p200)) return {};
    }
    return bounds;
}

}  // namespace jordan
