// The span of sparse integer rows. Rows that are independent modulo a prime are so over Q. A dependence is
// lifted p-adically, after Dixon, until it holds over Z; so its cost follows the size of its coefficients.
#pragma once

#include <optional>

#include "core/routes/sparse/sparse_echelon.hpp"

namespace jordan {

/// `scale` times a vector is this combination of the rows.
struct Relation {
    Integer scale;
    SparseVector coefficients;
};

class RowSpan {
public:
    RowSpan(std::vector<SparseVector> rows, size_t width, ulong prime, Effort effort, const Tuning& tuning,
            Tasks& tasks);

    std::span<const SparseVector> rows() const { return rows_; }
    const SparseEchelon& echelon() const { return echelon_; }

    /// The rows that seem to take part in some dependence. By chance a few may be missed.
    std::vector<uint32_t> rows_in_dependences();

    /// Adds a row, unless it seems to lie in the span.
    bool append(const SparseVector& vector);

    /// For a vector that seems to lie in the span of the pivot rows. Nothing if it takes more digits in base
    /// p. Throws UnluckyPrime if it does not lie there.
    std::optional<Relation> express(const SparseVector& vector, size_t most_digits = SIZE_MAX);

    /// The same for a dependent row, as a primitive combination of rows that is zero. That row comes last.
    std::optional<SparseVector> vanishing_combination(uint32_t row, size_t most_digits = SIZE_MAX);

private:
    bool holds(const Relation& relation, const SparseVector& vector);

    std::vector<SparseVector> rows_;
    SparseEchelon echelon_;
    SparseSum by_column_;
    SparseSum by_row_;
};

}  // namespace jordan
