#include "core/derived/projectors.hpp"

#include "core/numbers/root_field.hpp"

namespace jordan {
namespace {

/// More rows at once make the products faster, and take more memory.
constexpr size_t rows_in_a_strip = 12;

/// A polynomial in x over K(a).
using OverRoot = std::vector<FieldPolynomial>;

/// Leaves the quotient by x - a, and gives the value at a.
FieldPolynomial divide_at_root(const RootField& field, OverRoot& polynomial) {
    FieldPolynomial carried;
    for (size_t k = polynomial.size(); k-- > 0;) {
        FieldPolynomial next = field.sum(field.times_root(carried), polynomial[k]);
        polynomial[k] = std::exchange(carried, std::move(next));
    }
    if (!polynomial.empty()) polynomial.pop_back();
    return carried;
}

/// Leaves (x - a) p.
void multiply_at_root(const RootField& field, OverRoot& p) {
    p.emplace(p.begin());
    for (size_t k = 0; k + 1 < p.size(); ++k)
        p[k] = field.difference(std::move(p[k]), field.times_root(p[k + 1]));
}

/// The first Taylor coefficients of 1 / g at a.
OverRoot inverse_series(const RootField& field, OverRoot g, size_t count) {
    OverRoot taylor;
    while (taylor.size() < count) taylor.push_back(divide_at_root(field, g));
    OverRoot inverse{field.inverse(taylor[0])};
    for (size_t i = 1; i < count; ++i) {
        FieldPolynomial rest;
        for (size_t l = 1; l <= i; ++l)
            rest = field.difference(std::move(rest), field.times(taylor[l], inverse[i - l]));
        inverse.push_back(field.times(rest, inverse[0]));
    }
    return inverse;
}

}  // namespace

Projectors::Projectors(const FieldStructure& structure) : structure_(structure) {
    std::vector<FieldPower> powers;
    for (const FieldFactor& factor : structure.factors)
        powers.push_back({factor.polynomial, factor.blocks.front()});
    const FieldPolynomial minimal = expand(*structure.field, powers);
    for (const FieldFactor& factor : structure.factors) add_factor(factor, minimal);
}

// Let the minimal polynomial be (x - a)^m g, and c the Taylor series of 1 / g at a. Then (A - a)^j E is
// c_0 q_j + c_1 q_(j+1) + ... at A, where q_i = (x - a)^i g, and q_m is 0 at A.
void Projectors::add_factor(const FieldFactor& factor, const FieldPolynomial& minimal) {
    const RootField field(*structure_.field, factor.polynomial);
    const size_t d = factor.polynomial.size() - 1;
    const size_t m = factor.blocks.front();
    OverRoot whole;
    for (const Element& each : minimal) whole.push_back(field.reduced({each}));
    OverRoot q = whole;
    for (size_t i = 0; i < m; ++i) divide_at_root(field, q);
    OverRoot series{{Element::one()}};
    if (OverRoot g = q; m == 1 && d > 2 && !structure_.field->is_finite()) {
        divisors_.push_back(divide_at_root(field, g));
    } else {
        divisors_.push_back({Element::one()});
        series = inverse_series(field, std::move(g), m);
    }
    OverRoot part(whole.size() - 1);
    for (size_t i = 0; i < m; ++i, multiply_at_root(field, q)) {
        for (size_t k = 0; k < q.size(); ++k)
            part[k] = field.sum(std::move(part[k]), field.times(series[i], q[k]));
    }
    for (size_t j = 0; j < m; ++j) {
        if (j > 0) {
            multiply_at_root(field, part);
            const FieldPolynomial top = part.back();
            part.pop_back();
            for (size_t k = 0; k < part.size(); ++k)
                part[k] = field.difference(std::move(part[k]), field.times(top, whole[k]));
        }
        for (size_t power = 0; power < d; ++power) {
            FieldVector& row = interpolants_.emplace_back();
            for (const FieldPolynomial& each : part)
                row.push_back(power < each.size() ? each[power] : Element());
        }
    }
}

void Projectors::for_entries(const FieldMatrix& matrix, Tasks& tasks,
                             const std::function<void(size_t, size_t, const Parts&)>& visit) const {
    const Field& field = *matrix.field;
    const size_t n = matrix.order();
    const FieldRows a = rows_of(matrix);
    tasks.for_each((n + rows_in_a_strip - 1) / rows_in_a_strip, [&](size_t index) {
        const size_t first = index * rows_in_a_strip;
        FieldRows strip(std::min(rows_in_a_strip, n - first), FieldVector(n));
        for (size_t i = 0; i < strip.size(); ++i) strip[i][first + i] = Element::one();
        // Row k has the strip of A^k, end to end.
        FieldRows powers(interpolants_.size());
        for (size_t k = 0; k < powers.size(); ++k) {
            if (k > 0) strip = product(field, strip, a);
            for (const FieldVector& row : strip) powers[k].insert(powers[k].end(), row.begin(), row.end());
        }
        FieldRows values = product(field, interpolants_, powers);
        for (size_t at = 0; at < strip.size() * n; ++at) {
            Parts parts;
            auto row = values.begin();
            for (const FieldFactor& factor : structure_.factors) {
                for (FieldPolynomial& part : parts.emplace_back(factor.blocks.front())) {
                    while (part.size() + 1 < factor.polynomial.size())
                        part.push_back(std::move((*row++)[at]));
                    trim(part);
                }
            }
            visit(first + at / n, at % n, parts);
        }
    });
}

}  // namespace jordan
