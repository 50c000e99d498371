#include "core/numbers/field_matrix.hpp"

#include "core/base/stop.hpp"

namespace jordan {

FieldMatrix FieldMatrix::of(FieldPointer field, size_t order, std::span<const FieldEntry> entries) {
    std::vector<std::vector<Entry>> by_power(1);
    for (const auto& [row, column, value] : entries) {
        by_power.resize(std::max(by_power.size(), value.length()));
        for (size_t k = 0; k < value.length(); ++k) {
            if (Rational coefficient = value.coefficient(k); !coefficient.numerator.is_zero())
                by_power[k].push_back({row, column, std::move(coefficient)});
        }
    }
    FieldMatrix matrix{std::move(field), {}};
    for (std::vector<Entry>& plane : by_power) matrix.planes.emplace_back(order, std::move(plane));
    return matrix;
}

void FieldMatrix::for_entries(
    const std::function<void(uint32_t, uint32_t, std::span<const Rational>)>& visit) const {
    std::vector<Rational> coefficients(field->degree());
    std::vector<size_t> next(planes.size());
    for (uint32_t row = 0; row < order(); ++row) {
        throw_if_stopped();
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

FieldOperator::FieldOperator(const FieldMatrix& matrix) : field_(matrix.field) {
    matrix.for_entries([&](uint32_t row, uint32_t column, std::span<const Rational> coefficients) {
        entries_.push_back({row, column, Element(coefficients)});
    });
}

FieldVector FieldOperator::operator()(const FieldVector& vector) const {
    throw_if_stopped();
    FieldVector result(vector.size());
    Element term;
    for (const auto& [row, column, value] : entries_) {
        if (vector[column].is_zero()) continue;
        fmpq_poly_mul(term, value, vector[column]);
        fmpq_poly_add(result[row], result[row], term);
    }
    for (Element& entry : result) entry = field_->reduced(std::move(entry));
    return result;
}

FieldVector FieldOperator::operator()(const FieldPolynomial& polynomial, const FieldVector& vector) const {
    FieldVector result(vector.size());
    for (size_t k = polynomial.size(); k-- > 0;)
        add_multiple(*field_, result = (*this)(result), polynomial[k], vector);
    return result;
}

bool is_zero(const FieldVector& vector) {
    return std::ranges::all_of(vector, &Element::is_zero);
}

void add_multiple(const Field& field, FieldVector& y, const Element& c, const FieldVector& x) {
    for (size_t i = 0; i < x.size() && !c.is_zero(); ++i) field.add_product(y[i], c, x[i]);
}

}  // namespace jordan
