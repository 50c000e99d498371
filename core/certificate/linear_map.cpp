// The little linear algebra that the checks need. All of it costs only the entries that it meets.
#include "core/certificate/conditions.hpp"

namespace jordan::certificate {

Vector::Vector(SparseFieldVector entries) : numerators(std::move(entries)) {
    for (const Component& each : numerators)
        fmpz_lcm(denominator, denominator, each.value.content().denominator);
    if (denominator.is_one()) return;
    for (Component& each : numerators) each.value *= Rational{denominator};
}

LinearMap::LinearMap(const FieldMatrix& matrix)
    : field_(*matrix.field), columns_(matrix.rows()), sum_(matrix.order()) {
    for (SparseFieldVector& row : columns_) {
        Vector cleared(std::move(row));
        row = std::move(cleared.numerators);
        denominators_.push_back(std::move(cleared.denominator));
    }
    columns_ = transposed(std::move(columns_));
}

void LinearMap::add(const Element& scale, const SparseFieldVector& vector) {
    for (const auto& [index, value] : vector) {
        if (sum_[index].is_zero()) touched_.push_back(index);
        sum_[index].add_product(scale, value);
    }
}

Vector LinearMap::take(Integer denominator) {
    Vector result;
    Integer common = denominator;
    for (const uint32_t index : touched_) {
        if (sum_[index].is_zero()) continue;
        if (!common.is_one()) fmpz_gcd(common, common, sum_[index].content().numerator);
        result.numerators.push_back({index, std::exchange(sum_[index], {})});
    }
    touched_.clear();
    fmpz_divexact(result.denominator, denominator, common);
    if (common.is_one()) return result;
    for (Component& each : result.numerators) each.value *= Rational{1, common};
    return result;
}

Vector LinearMap::operator()(const Vector& vector) {
    for (const auto& [index, value] : vector.numerators) add(value, columns_[index]);
    Vector product = take(1);
    Integer common = 1;
    for (const Component& each : product.numerators) fmpz_lcm(common, common, denominators_[each.index]);
    for (auto& [index, value] : product.numerators) {
        touched_.push_back(index);
        sum_[index] = common.is_one() ? std::move(value)
                                      : std::move(value) * Rational::reduced(common, denominators_[index]);
    }
    return take(common * vector.denominator);
}

Vector LinearMap::plus(Vector u, const Element& c, const Vector& v) {
    if (c.is_zero() || v.is_zero()) return u;
    const Integer of_c = c.content().denominator;
    add(field_.element(Rational{of_c * v.denominator}), u.numerators);
    add(c * Rational{of_c * u.denominator}, v.numerators);
    return take(of_c * v.denominator * u.denominator);
}

Vector LinearMap::operator()(const FieldPolynomial& f, const Vector& vector, SparseFieldRows* steps) {
    Vector result;
    for (size_t power = f.length(); power-- > 0;) {
        result = plus((*this)(result), f[power], vector);
        if (steps != nullptr && power > 0) steps->push_back(result.numerators);
    }
    return result;
}

}  // namespace jordan::certificate
