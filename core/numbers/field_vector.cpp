#include "core/numbers/field_vector.hpp"

#include <algorithm>

#include "core/base/stop.hpp"
#include "core/numbers/rational_function.hpp"

namespace jordan {

bool is_zero(const FieldVector& vector) {
    return std::ranges::all_of(vector, &Element::is_zero);
}

void add_multiple(FieldVector& y, const Element& c, const FieldVector& x) {
    y.resize(std::max(y.size(), x.size()));
    for (size_t i = 0; i < x.size() && !c.is_zero(); ++i) {
        if (!x[i].is_zero()) y[i].add_product(c, x[i]);
    }
}

void make_primitive(std::span<FieldVector> rows) {
    if (const Element common = function_content(rows); !common.is_rational()) {
        for (const Element inverse = common.inverse(); FieldVector & row : rows) {
            for (Element& entry : row) entry *= inverse;
        }
    }
    Rational content;
    for (const FieldVector& row : rows) {
        throw_if_stopped();
        for (const Element& entry : row) {
            if (!entry.is_zero()) content = common_content(content, entry.content());
        }
    }
    if (content.is_zero() || content == Rational{1}) return;
    const Rational scale = Rational{1} / content;
    for (FieldVector& row : rows) {
        for (Element& entry : row) entry *= scale;
    }
}

SparseFieldVector sparse(FieldVector vector) {
    SparseFieldVector kept;
    kept.reserve(vector.size() - std::ranges::count_if(vector, &Element::is_zero));
    for (uint32_t i = 0; i < vector.size(); ++i) {
        if (!vector[i].is_zero()) kept.push_back({i, std::move(vector[i])});
    }
    return kept;
}

FieldVector dense(const SparseFieldVector& vector, size_t length) {
    FieldVector all(length);
    for (const auto& [index, value] : vector) all[index] = value;
    return all;
}

FieldRows dense(const SparseFieldRows& rows) {
    FieldRows all;
    for (const SparseFieldVector& row : rows) all.push_back(dense(row, rows.size()));
    return all;
}

SparseFieldRows transposed(SparseFieldRows rows) {
    SparseFieldRows columns(rows.size());
    for (uint32_t i = 0; i < rows.size(); ++i) {
        for (auto& [j, value] : std::exchange(rows[i], {})) columns[j].push_back({i, std::move(value)});
    }
    return columns;
}

FieldRows transposed(FieldRows rows) {
    for (size_t i = 0; i < rows.size(); ++i) {
        for (size_t j = 0; j < i; ++j) std::swap(rows[i][j], rows[j][i]);
    }
    return rows;
}

FieldRows identity_rows(const Element& one, size_t order) {
    FieldRows rows(order, FieldVector(order));
    for (size_t i = 0; i < order; ++i) rows[i][i] = one;
    return rows;
}

}  // namespace jordan
