#include "core/certificate/linear_map.hpp"

namespace jordan::certificate {

Vector row_of(const RationalMatrix& matrix, size_t i) {
    Vector row{{}, matrix.denominator(i)};
    for (size_t k = 0; k < matrix.columns(i).size(); ++k)
        row.numerators.push_back({matrix.columns(i)[k], matrix.numerators(i)[k]});
    return row;
}

LinearMap::LinearMap(const RationalMatrix& matrix)
    : matrix_(matrix), columns_(matrix.order()), sum_(matrix.order()) {
    for (uint32_t i = 0; i < order(); ++i) {
        for (Nonzero& cell : row_of(matrix, i).numerators)
            columns_[cell.index].push_back({i, std::move(cell.value)});
    }
}

Vector LinearMap::take(Integer denominator) {
    Vector result{sum_.take(), std::move(denominator)};
    remove_content(result.numerators, result.denominator);
    return result;
}

Vector LinearMap::operator()(const Vector& vector) {
    for (const Nonzero& cell : vector.numerators) sum_.add(cell.value, columns_[cell.index]);
    if (matrix_.is_integral()) return take(vector.denominator);
    const SparseVector product = sum_.take();
    Integer common = 1;
    for (const Nonzero& cell : product) fmpz_lcm(common, common, matrix_.denominator(cell.index));
    for (const Nonzero& cell : product) {
        Integer& entry = sum_[cell.index];
        fmpz_divexact(entry, common, matrix_.denominator(cell.index));
        fmpz_mul(entry, entry, cell.value);
    }
    fmpz_mul(common, common, vector.denominator);
    return take(std::move(common));
}

Vector LinearMap::plus(Vector u, const Rational& c, const Vector& v) {
    if (c.numerator.is_zero() || v.is_zero()) return u;
    Integer other;
    Integer scale;
    fmpz_mul(other, c.denominator, v.denominator);
    fmpz_mul(scale, c.numerator, u.denominator);
    sum_.add(other, u.numerators);
    sum_.add(scale, v.numerators);
    fmpz_mul(other, other, u.denominator);
    return take(std::move(other));
}

Vector LinearMap::operator()(const Factor& factor, const Vector& vector, std::vector<SparseVector>* steps) {
    Vector result;
    for (size_t power = factor.coefficients.size(); power-- > 0;) {
        result = plus((*this)(result), factor.coefficients[power], vector);
        if (steps != nullptr && power > 0) steps->push_back(result.numerators);
    }
    return result;
}

}  // namespace jordan::certificate
