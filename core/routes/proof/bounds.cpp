#include "core/routes/proof/bounds.hpp"

#include <cmath>

#include "core/base/pieces.hpp"
#include "core/routes/proof/orthogonal_rows.hpp"

namespace jordan {

double log2_sum(double a, double b) {
    return std::max(a, b) + std::log2(1 + std::exp2(-std::abs(a - b))) + 1e-6;
}

Magnitude Magnitude::of(const fmpz* value) {
    if (!COEFF_IS_MPZ(*value)) return {std::abs(static_cast<double>(*value))};
    Magnitude size;
    size.value = std::abs(fmpz_get_d_2exp(&size.exponent, value));
    return size;
}

Magnitude Magnitude::from_bits(double bits) {
    const double whole = bits < 60 ? 0 : std::floor(bits);
    return {std::exp2(bits - whole), static_cast<slong>(whole)};
}

Magnitude Magnitude::operator+(const Magnitude& other) const {
    if (exponent == other.exponent) return {value + other.value, exponent};
    if (exponent < other.exponent) return other + *this;
    if (value == 0) return other;
    return {
        value + std::ldexp(other.value, static_cast<int>(std::max<slong>(other.exponent - exponent, -2000))),
        exponent};
}

Magnitude Magnitude::operator*(const Magnitude& other) const {
    const Magnitude product{value * other.value, exponent + other.exponent};
    if (product.value > 0x1p-200 && product.value < 0x1p200) return product;
    int shift = 0;
    const double mantissa = std::frexp(product.value, &shift);
    return {mantissa, product.exponent + shift};
}

Magnitude Magnitude::root() const {
    return {std::sqrt(exponent % 2 == 0 ? value : 2 * value), exponent >> 1};
}

// The slack outweighs 2^40 roundings.
double Magnitude::bits() const {
    return std::log2(value) + static_cast<double>(exponent) + 1e-3;
}

MinorBounds::MinorBounds(const RationalMatrix& matrix) {
    rows_.reserve(matrix.order());
    Magnitude product{1};
    for (size_t i = 0; i < matrix.order(); ++i) {
        const auto columns = matrix.columns(i);
        const auto entries = matrix.numerators(i);
        Magnitude squares;
        size_t before = 0;
        for (const uint32_t column : columns) before += column < i ? 1 : 0;
        if (matrix.bits() <= 31 && (entries.size() >> (63 - 2 * matrix.bits())) == 0) {
            slong sum = 0;
            for (const fmpz* entry : entries) sum += *entry * *entry;
            squares = {static_cast<double>(sum)};
        } else {
            for (const fmpz* entry : entries) squares = squares + Magnitude::of(entry) * Magnitude::of(entry);
        }
        const bool has_diagonal = before < columns.size() && columns[before] == i;
        const Magnitude diagonal = has_diagonal ? Magnitude::of(entries[before]) : Magnitude{};
        const Magnitude d = Magnitude::of(matrix.denominator(i));
        rows_.push_back({squares.root(), d});
        // For |x| = 1, the square of the norm of this row of x D - B is at most |b|^2 + d (d + 2 |b_ii|).
        product = product * (squares + d * (d + diagonal + diagonal));
    }
    characteristic_ += product.root().bits();
}

double MinorBounds::product_at(const std::vector<Row>& rows, const Magnitude& reach) {
    Magnitude product{1};
    for (const Row& row : rows) product = product * (row.norm + row.denominator * reach);
    return product.bits();
}

double MinorBounds::cost_of_tightening(const RationalMatrix& matrix) {
    return 4 * std::pow(static_cast<double>(matrix.order()), 3);
}

// It is a piece of work, so that it is saved, and done by one rank only.
void MinorBounds::tighten(const RationalMatrix& matrix, Tasks& tasks, const std::function<void()>& beside) {
    const Split split{.pieces = 1,
                      .cost = cost_of_tightening(matrix),
                      .subject = [&] { return matrix.digest().with("orthogonal rows"); },
                      .beside = beside};
    const auto found = in_pieces<std::vector<OrthogonalRow>>(split, tasks, [&](const Batch& /*batch*/) {
        return std::vector<std::vector<OrthogonalRow>>{orthogonal_rows(matrix, tasks)};
    });
    for (const auto [norm, denominator] : found.front()) orthogonal_rows_.push_back({{norm}, {denominator}});
    if (!orthogonal_rows_.empty())
        characteristic_ = std::min(characteristic_, 2 + product_at(orthogonal_rows_, {2}));
}

double MinorBounds::many_primes(const Polynomial& factor) const {
    const size_t d = factor.degree();
    const double leading = Magnitude::of(factor.leading()).bits();
    const Magnitude reach = Magnitude::from_bits(factor.log2_of_root_bound()) + Magnitude{1};
    double bits = product_at(rows_, reach);
    if (!orthogonal_rows_.empty()) bits = std::min(bits, product_at(orthogonal_rows_, reach + Magnitude{1}));
    const double of_leading = fmpz_is_one(factor.leading())
                                  ? 0
                                  : leading * static_cast<double>(rows_.size()) / static_cast<double>(d);
    return of_leading + bits + 1;
}

RationalMatrix with_smaller_bounds(const RationalMatrix& matrix) {
    RationalMatrix transposed = matrix.transposed();
    return MinorBounds(transposed).characteristic() < MinorBounds(matrix).characteristic() ? transposed
                                                                                           : matrix;
}

}  // namespace jordan
