#include "core/numbers/span.hpp"

#include <algorithm>

#include "core/base/stop.hpp"

namespace jordan {

FieldVector Span::clear(FieldVector& vector) const {
    throw_if_stopped();
    FieldVector multiples;
    for (const Pivot& pivot : pivots_) {
        multiples.push_back(pivot.column < vector.size() ? vector[pivot.column] : Element());
        add_multiple(vector, -multiples.back(), pivot.row);
    }
    return multiples;
}

bool Span::insert(FieldVector vector) {
    FieldVector multiples = clear(vector);
    const size_t column = std::ranges::find_if_not(vector, &Element::is_zero) - vector.begin();
    if (column == vector.size()) return false;
    Pivot& pivot = pivots_.emplace_back(Pivot{column, vector[column].inverse(), std::move(multiples), {}});
    add_multiple(pivot.row, pivot.inverse, vector);
    return true;
}

std::optional<FieldVector> Span::coordinates(FieldVector vector) const {
    FieldVector result = clear(vector);
    if (!is_zero(vector)) return std::nullopt;
    // Rows are traded for the vectors that made them, from the last.
    for (size_t k = rank(); k-- > 0;)
        add_multiple(result, -(result[k] *= pivots_[k].inverse), pivots_[k].multiples);
    return result;
}

CyclicSpan::CyclicSpan(const Field& field, FieldVector v,
                       const std::function<FieldVector(const FieldVector&)>& map) {
    while (insert(v)) v = map(v);
    FieldVector power(rank());
    power.push_back(field.one());
    annihilator = FieldPolynomial(std::move(power)) - FieldPolynomial(coordinates(std::move(v)).value());
}

}  // namespace jordan
