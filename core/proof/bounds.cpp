#include "core/proof/bounds.hpp"

#include <cmath>

namespace jordan {

double log2_sum(double a, double b) {
    return std::max(a, b) + std::log2(1 + std::exp2(-std::abs(a - b))) + 1e-6;
}

namespace {

/// The norm of a row of x D - B for |x| = 1, whose square is at most |b|^2 + d (d + 2 |b_ii|).
double row_bits_on_circle(const RationalMatrix& matrix, uint32_t row, double norm_bits) {
    const Integer& denominator = matrix.denominator(row);
    Integer diagonal;
    if (const Integer* const entry = matrix.numerator_at(row, row)) fmpz_abs(diagonal, *entry);
    fmpz_mul_2exp(diagonal, diagonal, 1);
    fmpz_add(diagonal, diagonal, denominator);
    const double rest = log2_above(denominator) + log2_above(diagonal);
    return (matrix.columns(row).empty() ? rest : log2_sum(2 * norm_bits, rest)) / 2;
}

}  // namespace

MinorBounds::MinorBounds(const RationalMatrix& matrix) {
    for (size_t i = 0; i < matrix.order(); ++i) {
        rows_.push_back({log2_norm_above(matrix.numerators(i)), log2_above(matrix.denominator(i)),
                         matrix.columns(i).empty()});
        characteristic_ += row_bits_on_circle(matrix, i, rows_.back().norm_bits);
    }
}

double MinorBounds::product_at(double radius_bits) const {
    double bits = 0;
    for (const Row& row : rows_) {
        const double diagonal = row.denominator_bits + radius_bits;
        bits += row.is_zero ? diagonal : log2_sum(row.norm_bits, diagonal);
    }
    return bits + 1;
}

double MinorBounds::enough_primes(const Polynomial& factor) const {
    Integer radius;
    if (factor.degree() == 1) {
        fmpz_abs(radius, factor.coefficient(0));
        fmpz_cdiv_q(radius, radius, factor.leading());
    } else {
        fmpz_poly_bound_roots(radius, factor);
    }
    fmpz_add_ui(radius, radius, 1);
    const double leading = log2_above(factor.leading()) * static_cast<double>(rows_.size()) /
                           static_cast<double>(factor.degree());
    return leading + product_at(log2_above(radius));
}

}  // namespace jordan
