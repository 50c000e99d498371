#include "core/routes/parameters/eliminants.hpp"

#include <flint/nmod_mat.h>

#include <cmath>
#include <numeric>

#include "core/factoring/factor.hpp"
#include "core/routes/parameters/images.hpp"

namespace jordan {
namespace {

/// By Bareiss, with the shortest entry of each column as its pivot.
MultiPolynomial determinant_in_symbols(PolynomialRows rows, Tasks& tasks) {
    MultiPolynomial before(rows[0][0].ring(), {1});
    for (size_t k = rows.size() - 1; k > 0; --k, rows.pop_back()) {
        std::ranges::min_element(rows, {}, [&](const auto& row) {
            return row[k].length() - 1;
        })->swap(rows[k]);
        if (rows[k][k].is_zero()) return rows[k][k];
        tasks.for_each(k, [&](size_t i) {
            for (size_t j = 0; j < k; ++j)
                rows[i][j] = (rows[i][j] * rows[k][k] - rows[i][k] * rows[k][j]) / before;
        });
        before = rows[k][k];
    }
    return rows[0][0];
}

/// log2 of the Euclidean norm, from those of the entries.
double log2_of_norm(const std::vector<double>& logs) {
    const double most = std::ranges::max(logs);
    double sum = 0;
    for (const double each : logs) sum += std::exp2(2 * (each - most));
    return most + std::log2(sum) / 2 + 1e-6;
}

/// m - k rows of f, and n - k of g, from the top coefficients down. Calls set(row, column, input) with the
/// place among those of f and then g.
void for_sylvester(size_t n, size_t m, size_t k, const std::function<void(size_t, size_t, size_t)>& set) {
    for (size_t row = 0; row < n + m - 2 * k; ++row) {
        const bool is_of_f = row < m - k;
        const size_t first = is_of_f ? row : row - (m - k);
        for (size_t j = 0; j <= (is_of_f ? n : m) && first + j < n + m - 2 * k; ++j)
            set(row, first + j, (is_of_f ? n : n + m + 1) - j);
    }
}

/// By remainders without divisions, in n m products. The leading coefficients are not 0, and both degrees
/// exceed k.
ulong subresultant_modulo(std::span<ulong> f, std::span<ulong> g, size_t k, const nmod_t& modulus) {
    ulong above = 1;
    ulong below = 1;
    for (; g.size() > k + 1; std::swap(f, g)) {
        const size_t n = f.size() - 1;
        const size_t m = g.size() - 1;
        const ulong top = g.back();
        size_t steps = 0;
        for (; f.size() > m; ++steps) {
            const size_t shift = f.size() - g.size();
            const ulong factor = nmod_neg(f.back(), modulus);
            for (size_t i = 0; i < shift; ++i) f[i] = nmod_mul(f[i], top, modulus);
            for (size_t i = 0; i < m; ++i) {
                const __uint128_t sum = __uint128_t{f[shift + i]} * top + __uint128_t{g[i]} * factor;
                NMOD_RED2(f[shift + i], static_cast<ulong>(sum >> 64), static_cast<ulong>(sum), modulus);
            }
            for (f = f.first(f.size() - 1); !f.empty() && f.back() == 0;) f = f.first(f.size() - 1);
        }
        if (f.size() <= k) return 0;
        above = nmod_mul(above, nmod_pow_ui(top, n - (f.size() - 1), modulus), modulus);
        below = nmod_mul(below, nmod_pow_ui(top, steps * (m - k), modulus), modulus);
        if ((n - k) * (m - k) % 2 == 1) above = nmod_neg(above, modulus);
    }
    return nmod_div(nmod_mul(above, nmod_pow_ui(g.back(), f.size() - 1 - k, modulus), modulus), below,
                    modulus);
}

/// As a polynomial in that power of the variable.
MultiPolynomial deflated(const MultiPolynomial& polynomial, size_t variable, size_t stride) {
    return MultiPolynomial::of(polynomial.ring(), [&](const auto& add) {
        polynomial.for_terms([&](MultiPolynomial::Powers powers, const Rational& each) {
            powers[variable] /= stride;
            add(powers, each);
        });
    });
}

/// Takes out a row or a column with a single entry, and gives that entry.
std::optional<MultiPolynomial> take_lone_entry(PolynomialRows& rows) {
    const size_t n = rows.size();
    std::vector<size_t> counts(2 * n);
    for (size_t at = 0; at < n * n; ++at) {
        for (const size_t line : {at / n, n + at % n}) counts[line] += rows[at / n][at % n].is_zero() ? 0 : 1;
    }
    for (size_t at = 0; n > 1 && at < n * n; ++at) {
        if (rows[at / n][at % n].is_zero() || (counts[at / n] > 1 && counts[n + at % n] > 1)) continue;
        MultiPolynomial entry = std::move(rows[at / n][at % n]);
        rows.erase(rows.begin() + static_cast<ptrdiff_t>(at / n));
        for (std::vector<MultiPolynomial>& row : rows)
            row.erase(row.begin() + static_cast<ptrdiff_t>(at % n));
        return entry;
    }
    return std::nullopt;
}

/// Of a size that adds up in products, such as a degree. The subresultant is isobaric, so each weight of the
/// variable gives a bound, and that is convex in it.
double least_weighted_bound(const std::vector<double>& sizes, size_t n, size_t m, size_t k,
                            const std::function<double(const std::vector<double>&)>& of_row) {
    const auto bound_at = [&](double weight) {
        std::array<std::vector<double>, 2> rows;
        for (size_t i = 0; i < sizes.size(); ++i)
            rows.at(i <= n ? 0 : 1)
                .push_back(sizes[i] - weight * static_cast<double>((i <= n ? n : n + m + 1) - i));
        return static_cast<double>(m - k) * of_row(rows[0]) + static_cast<double>(n - k) * of_row(rows[1]) +
               weight * static_cast<double>((n - k) * (m - k));
    };
    double high = std::max(std::ranges::max(sizes), 1.0);
    double low = -high;
    for (size_t step = 0; step < 80; ++step) {
        const double third = (high - low) / 3;
        bound_at(low + third) < bound_at(high - third) ? high -= third : low += third;
    }
    return std::max(bound_at(low), 0.0) + 1e-3;
}

}  // namespace

ulong determinant_modulo(std::span<const ulong> entries, size_t order, const nmod_t& modulus) {
    nmod_mat_t matrix;
    nmod_mat_init(matrix, static_cast<slong>(order), static_cast<slong>(order), modulus.n);
    for (size_t i = 0; i < order; ++i)
        std::ranges::copy(entries.subspan(i * order, order), &nmod_mat_entry(matrix, i, 0));
    const ulong value = _nmod_mat_det(matrix);
    nmod_mat_clear(matrix);
    return value;
}

MultiPolynomial determinant(PolynomialRows rows, Tasks& tasks) {
    if (const std::optional<MultiPolynomial> entry = take_lone_entry(rows))
        return *entry * determinant(std::move(rows), tasks);
    const size_t n = rows.size();
    ImageProblem problem{{},
                         std::vector<size_t>(rows[0][0].ring()->variables()),
                         0,
                         [n](std::span<const ulong> entries, const nmod_t& modulus) {
                             return determinant_modulo(entries, n, modulus);
                         },
                         std::pow(static_cast<double>(n), 3) / 3};
    for (const std::vector<MultiPolynomial>& row : rows) {
        Rational content;
        for (const MultiPolynomial& entry : row) content = common_content(content, entry.content());
        if (content.is_zero()) return row[0];
        std::vector<double> weights;
        for (const MultiPolynomial& entry : row)
            weights.push_back(log2_of_weight(problem.inputs.emplace_back(entry * (Rational{1} / content))));
        problem.bits += log2_of_norm(weights);
        for (size_t v = 0; v < problem.degrees.size(); ++v)
            problem.degrees[v] += std::ranges::max_element(row, {}, [&](const MultiPolynomial& entry) {
                                      return entry.degree(v);
                                  })->degree(v);
    }
    return n > 3 && problem.suits_images() ? problem.solve(tasks)
                                           : determinant_in_symbols(std::move(rows), tasks);
}

MultiPolynomial subresultant(MultiPolynomial f, MultiPolynomial g, size_t variable, size_t index,
                             Tasks& tasks) {
    if (f.degree(variable) < g.degree(variable)) std::swap(f, g);
    if (const size_t stride = std::gcd(f.stride(variable), g.stride(variable)); index == 0 && stride > 1)
        return subresultant(deflated(f, variable, stride), deflated(g, variable, stride), variable, 0, tasks);
    const size_t n = f.degree(variable);
    const size_t m = g.degree(variable);
    if (m <= index) return g.coefficient(variable, m);
    const size_t order = n + m - 2 * index;
    ImageProblem problem;
    for (const MultiPolynomial* each : {&f, &g})
        std::ranges::move((*each * (Rational{1} / each->content())).coefficients(variable),
                          std::back_inserter(problem.inputs));
    const auto bound = [&](const auto& size_of, const auto& of_row) {
        std::vector<double> sizes;
        for (const MultiPolynomial& input : problem.inputs)
            sizes.push_back(input.is_zero() ? -1e9 : static_cast<double>(size_of(input)));
        return least_weighted_bound(sizes, n, m, index, of_row);
    };
    problem.bits = bound(log2_of_weight, log2_of_norm);
    for (size_t v = 0; v < f.ring()->variables(); ++v)
        problem.degrees.push_back(
            static_cast<size_t>(bound([&](const MultiPolynomial& input) { return input.degree(v); },
                                      [](const std::vector<double>& row) { return std::ranges::max(row); })));
    problem.kernel_cost = static_cast<double>(2 * n * m + 50 * m);
    problem.kernel = [=](std::span<const ulong> inputs, const nmod_t& modulus) {
        if (inputs[n] != 0 && inputs.back() != 0) {
            std::vector<ulong> own(inputs.begin(), inputs.end());
            return subresultant_modulo(std::span(own).first(n + 1), std::span(own).subspan(n + 1), index,
                                       modulus);
        }
        std::vector<ulong> entries(order * order);
        for_sylvester(n, m, index,
                      [&](size_t i, size_t j, size_t input) { entries[i * order + j] = inputs[input]; });
        return determinant_modulo(entries, order, modulus);
    };
    if (order > 3 && problem.suits_images()) return problem.solve(tasks);
    PolynomialRows rows(order, std::vector(order, MultiPolynomial(f.ring())));
    // Bareiss begins at the last column, which then has the leading coefficients.
    for_sylvester(n, m, index,
                  [&](size_t i, size_t j, size_t input) { rows[i][order - 1 - j] = problem.inputs[input]; });
    return determinant_in_symbols(std::move(rows), tasks);
}

std::vector<MultiPolynomial> distinct_factors(const MultiPolynomial& polynomial, Tasks& tasks) {
    const PhaseScope phase(tasks, Phase::factor);
    return distinct_factors(polynomial,
                            [&](const Polynomial& own) { return irreducible_factors(own, tasks); });
}

}  // namespace jordan
