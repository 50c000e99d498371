#include "core/numbers/field_matrix.hpp"

#include <algorithm>

#include "core/base/digest.hpp"
#include "core/base/stop.hpp"
#include "core/numbers/rational_function.hpp"

namespace jordan {

FieldMatrix FieldMatrix::of(FieldPointer field, PackedMatrix whole) {
    FieldMatrix matrix(std::move(field), {RationalMatrix(whole.rows.rows(), {})});
    matrix.packed = std::make_shared<const PackedMatrix>(std::move(whole));
    return matrix;
}

FieldMatrix FieldMatrix::of(FieldPointer field, size_t order, std::span<const FieldEntry> entries) {
    if (field->has_parameters()) {
        FieldRows sums(order, FieldVector(order));
        for (const auto& [row, column, value] : entries) sums[row][column] += value;
        SparseFieldRows rows;
        for (FieldVector& row : sums) rows.push_back(sparse(std::move(row)));
        FieldMatrix matrix(std::move(field), {RationalMatrix(order, {})});
        matrix.functions = std::make_shared<const SparseFieldRows>(std::move(rows));
        return matrix;
    }
    std::vector<std::vector<Entry>> by_power(1);
    for (const auto& [row, column, value] : entries) {
        Coordinates coordinates = value.coordinates();
        by_power.resize(std::max(by_power.size(), coordinates.size()));
        for (size_t k = 0; k < coordinates.size(); ++k) {
            if (!coordinates[k].is_zero()) by_power[k].push_back({row, column, std::move(coordinates[k])});
        }
    }
    FieldMatrix matrix(std::move(field), {});
    for (std::vector<Entry>& plane : by_power) matrix.planes.emplace_back(order, std::move(plane));
    return matrix;
}

FieldMatrix FieldMatrix::of(FieldPointer field, const FieldRows& rows) {
    std::vector<FieldEntry> entries;
    for (uint32_t i = 0; i < rows.size(); ++i) {
        for (auto& [j, value] : sparse(rows[i])) entries.push_back({i, j, std::move(value)});
    }
    return of(std::move(field), rows.size(), entries);
}

void FieldMatrix::for_entries(
    const std::function<void(uint32_t, uint32_t, std::span<const Rational>)>& visit) const {
    std::vector<Rational> coefficients(field->degree());
    std::vector<size_t> next(planes.size());
    for (uint32_t row = 0; row < order(); ++row) {
        throw_if_stopped();
        for (uint32_t j = 0;
             packed && (j = packed->packing.first_nonzero(packed->rows[row], j, order())) < order(); ++j) {
            for (size_t k = 0; k < packed->packing.degree(); ++k)
                coefficients[k] = {
                    static_cast<slong>(packed->packing.digit(packed->rows[row].segment(k), j))};
            visit(row, j, coefficients);
        }
        std::ranges::fill(next, 0);
        const auto column_of = [&](size_t k) {
            return next[k] < planes[k].columns(row).size() ? planes[k].columns(row)[next[k]] : UINT32_MAX;
        };
        for (;;) {
            uint32_t column = UINT32_MAX;
            for (size_t k = 0; k < planes.size(); ++k) column = std::min(column, column_of(k));
            if (column == UINT32_MAX) break;
            for (size_t k = 0; k < planes.size(); ++k) {
                Rational value;
                if (column_of(k) == column) value = {planes[k].numerators(row)[next[k]++]};
                if (!planes[k].is_integral())
                    value = Rational::reduced(std::move(value.numerator), planes[k].denominator(row));
                coefficients[k] = field->reduced(std::move(value));
            }
            visit(row, column, coefficients);
        }
    }
}

FieldMatrix FieldMatrix::transposed() const {
    if (functions) return of(field, dense(jordan::transposed(*functions)));
    FieldMatrix result = unpacked();
    for (RationalMatrix& plane : result.planes) plane = plane.transposed();
    return result;
}

FieldMatrix FieldMatrix::unpacked() const {
    if (!packed) return *this;
    std::vector<FieldEntry> entries;
    for_entries([&](uint32_t row, uint32_t column, std::span<const Rational> coefficients) {
        entries.push_back({row, column, field->element(coefficients)});
    });
    return of(field, order(), entries);
}

Digest FieldMatrix::digest() const {
    Digest digest = Digest::of(field->name());
    for (const RationalMatrix& plane : planes) digest = digest.with(plane.digest());
    const auto add_term = [&](const MultiPolynomial::Powers& powers, const Rational& each) {
        digest = digest.with(std::span(powers)).with(to_string(each));
    };
    for (const FieldVector& row : functions ? dense(*functions) : FieldRows()) {
        for (const Element& entry : row) {
            const auto [above, below] = in_lowest_terms(field->ring(), entry);
            above.for_terms(add_term);
            digest = digest.with("over");
            below.for_terms(add_term);
            digest = digest.with("next");
        }
    }
    return packed ? digest.with(packed->rows.words()) : digest;
}

SparseFieldRows FieldMatrix::rows() const {
    if (functions) return *functions;
    SparseFieldRows all(order());
    for_entries([&](uint32_t row, uint32_t column, std::span<const Rational> coefficients) {
        if (Element value = field->element(coefficients); !value.is_zero())
            all[row].push_back({column, std::move(value)});
    });
    return all;
}

}  // namespace jordan
