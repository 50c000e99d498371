#include "core/derived/projectors.hpp"

#include "core/derived/invariants.hpp"
#include "core/numbers/root_field.hpp"

namespace jordan {
namespace {

/// More rows at once make the products faster, and take more memory.
constexpr size_t rows_in_a_strip = 12;

/// Leaves (x - a) p.
void multiply_at_root(const RootField& field, OverRoot& p) {
    p.emplace(p.begin());
    for (size_t k = 0; k + 1 < p.size(); ++k) p[k] -= field.times_root(p[k + 1]);
}

/// The first Taylor coefficients of 1 / g at a.
OverRoot inverse_series(const RootField& field, OverRoot g, size_t count) {
    OverRoot taylor;
    while (taylor.size() < count) taylor.push_back(field.divide_at_root(g));
    OverRoot inverse{field.inverse(taylor[0])};
    for (size_t i = 1; i < count; ++i) {
        FieldPolynomial rest;
        for (size_t l = 1; l <= i; ++l) rest -= field.times(taylor[l], inverse[i - l]);
        inverse.push_back(field.times(rest, inverse[0]));
    }
    return inverse;
}

}  // namespace

Projectors::Projectors(const Structure& structure) : structure_(structure) {
    const FieldPolynomial minimal = minimal_polynomial(structure);
    for (const FactorStructure& factor : structure.factors) add_factor(factor, minimal);
}

// Let the minimal polynomial be (x - a)^m g, and c the Taylor series of 1 / g at a. Then (A - a)^j E is
// c_0 q_j + c_1 q_(j+1) + ... at A, where q_i = (x - a)^i g, and q_m is 0 at A.
void Projectors::add_factor(const FactorStructure& factor, const FieldPolynomial& minimal) {
    const RootField field(factor.polynomial);
    const size_t m = factor.blocks.front();
    OverRoot q = RootField::lifted(minimal);
    for (size_t i = 0; i < m; ++i) field.divide_at_root(q);
    OverRoot series{FieldPolynomial{minimal.leading()}};
    if (OverRoot g = q; m == 1 && factor.polynomial.degree() > 2 && !structure_.field->is_finite()) {
        divisors_.push_back(field.divide_at_root(g));
    } else {
        divisors_.push_back(series.front());
        series = inverse_series(field, std::move(g), m);
    }
    OverRoot part(minimal.degree());
    for (size_t i = 0; i < m; ++i, multiply_at_root(field, q)) {
        for (size_t k = 0; k < q.size(); ++k) part[k] += field.times(series[i], q[k]);
    }
    for (size_t j = 0; j < m; ++j) {
        if (j > 0) {
            multiply_at_root(field, part);
            for (size_t k = 0; k < minimal.degree(); ++k) part[k] -= part.back() * minimal[k];
            part.pop_back();
        }
        std::ranges::move(field.by_powers(part), std::back_inserter(interpolants_));
    }
}

double Projectors::typical_bits(const FieldMatrix& matrix, Tasks& tasks) const {
    constexpr size_t rows = 4;
    constexpr size_t columns = 16;
    const size_t n = matrix.order();
    const FieldOperator a(matrix.transposed(), tasks);
    FieldRows strip(rows, FieldVector(n));
    for (size_t i = 0; i < rows; ++i) strip[i][i * (n - 1) / (rows - 1)] = matrix.field->one();
    FieldRows powers(interpolants_.size());
    for (size_t k = 0; k < powers.size(); ++k) {
        if (k > 0) strip = a(strip);
        for (size_t at = 0; at < rows * columns; ++at)
            powers[k].push_back(strip[at / columns][(2 * (at % columns) + 1) * n / (2 * columns)]);
    }
    std::array<double, rows> bits{};
    for (const FieldVector& values : product(*matrix.field, interpolants_, powers)) {
        for (size_t at = 0; at < values.size(); ++at)
            bits[at / columns] += values[at].is_zero() ? 0 : static_cast<double>(values[at].bits());
    }
    return std::ranges::min(bits) / columns;
}

void Projectors::for_strip(const FieldOperator& a, FieldRows strip, size_t first,
                           const Visitor& visit) const {
    const size_t n = structure_.order;
    // Row k has the strip of A^k, end to end.
    FieldRows powers(interpolants_.size());
    for (size_t k = 0; k < powers.size(); ++k) {
        if (k > 0) strip = a(strip);
        for (const FieldVector& row : strip) powers[k].insert(powers[k].end(), row.begin(), row.end());
    }
    FieldRows values = product(a.field(), interpolants_, powers);
    for (size_t at = 0; at < strip.size() * n; ++at) {
        Parts parts;
        auto row = values.begin();
        for (const FactorStructure& factor : structure_.factors) {
            for (FieldPolynomial& part : parts.emplace_back(factor.blocks.front())) {
                FieldVector coefficients(factor.polynomial.degree());
                for (Element& each : coefficients) each = std::move((*row++)[at]);
                part = FieldPolynomial(std::move(coefficients));
            }
        }
        visit(first + at / n, at % n, parts);
    }
}

void Projectors::for_entries(const FieldMatrix& matrix, Tasks& tasks, const Visitor& visit) const {
    const size_t n = matrix.order();
    // It acts on rows.
    const FieldOperator a(matrix.transposed(), tasks);
    tasks.for_each((n + rows_in_a_strip - 1) / rows_in_a_strip, [&](size_t index) {
        const size_t first = index * rows_in_a_strip;
        FieldRows strip(std::min(rows_in_a_strip, n - first), FieldVector(n));
        for (size_t i = 0; i < strip.size(); ++i) strip[i][first + i] = matrix.field->one();
        for_strip(a, std::move(strip), first, visit);
    });
}

void Projectors::for_entries(const FieldMatrix& matrix, const FieldVector& vector, Tasks& tasks,
                             const Visitor& visit) const {
    if (!interpolants_.empty()) for_strip(FieldOperator(matrix, tasks), {vector}, 0, visit);
}

}  // namespace jordan
