#include "core/routes/exact/integer_operator.hpp"

#include "core/base/stop.hpp"

namespace jordan {
namespace {

// Cutting into limbs pays for rows that are long, and loses to GMP's products for entries that are.
constexpr size_t shortest_row_for_limbs = 8;
constexpr size_t most_bits_for_limbs = 2500;
// Where the matrix is cut for one product alone.
constexpr size_t fewest_vectors_for_limbs = 4;

/// Vectors are cut into about this many rows of limbs at a time, which stay in the cache.
constexpr size_t limb_rows_at_once = 192;

}  // namespace

IntegerOperator::IntegerOperator(RationalMatrix matrix, double vectors) : matrix_(std::move(matrix)) {
    if (matrix_.nonzeros() > shortest_row_for_limbs * matrix_.order() &&
        matrix_.bits() <= most_bits_for_limbs) {
        Tasks alone;
        limbs_.emplace(matrix_, 44, alone, vectors);
    }
}

IntegerRows IntegerOperator::apply(const IntegerRows& vectors) const {
    IntegerRows result(vectors.rows(), matrix_.order());
    if (limbs_) {
        const size_t step = 1 + limb_rows_at_once / (1 + vectors.bits() / limbs_->limb_bits());
        for (size_t first = 0; first < vectors.rows(); first += step) {
            const size_t end = std::min(vectors.rows(), first + step);
            limbs_->apply(LimbRows(vectors, first, end, limbs_->limb_bits())).write_to(result, first);
        }
        return result;
    }
    for (size_t v = 0; v < vectors.rows(); ++v) {
        throw_if_stopped();
        for (size_t i = 0; i < matrix_.order(); ++i) {
            const auto columns = matrix_.columns(i);
            for (size_t k = 0; k < columns.size(); ++k) {
                if (const Integer& entry = vectors[v][columns[k]]; !entry.is_zero())
                    fmpz_addmul(result[v][i], matrix_.numerators(i)[k], entry);
            }
        }
    }
    return result;
}

IntegerRows combine(const IntegerRows& coefficients, const IntegerRows& vectors) {
    if (coefficients.rows() >= fewest_vectors_for_limbs)
        return IntegerOperator(RationalMatrix(vectors.transposed()), static_cast<double>(coefficients.rows()))
            .apply(coefficients);
    IntegerRows result(coefficients.rows(), vectors.width());
    for (size_t i = 0; i < result.rows(); ++i) {
        throw_if_stopped();
        for (size_t k = 0; k < vectors.rows(); ++k) {
            for (size_t j = 0; j < result.width(); ++j)
                fmpz_addmul(result[i][j], coefficients[i][k], vectors[k][j]);
        }
    }
    return result;
}

}  // namespace jordan
