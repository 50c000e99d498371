// Incremental elimination modulo a 23-bit prime. The rows inserted so far are L U up to a permutation
// of the columns, and the work on a new block is products with panels of U.
#pragma once

#include <span>
#include <vector>

#include "core/base/tasks.hpp"
#include "core/kernels/word_rows.hpp"

namespace jordan {

class Echelon {
public:
    /// Room is set aside for `expected_rank` rows.
    Echelon(size_t width, uint64_t prime, size_t expected_rank = 0);

    size_t rank() const { return inverse_pivots_.size(); }
    /// The rows inserted are independent already on these columns.
    std::span<const uint32_t> pivot_columns() const { return {columns_.data(), rank()}; }
    std::span<const uint32_t> other_columns() const { return std::span(columns_).subspan(rank()); }

    /// Inserts rows of residues up to the first that depends on those before it. Returns how many went in.
    /// Costs width * rank multiply-adds a row, which `tasks` may share.
    size_t insert(ConstWords rows, Tasks* tasks = nullptr);

    /// Inserts all rows but the dependent ones, and gives their indices.
    std::vector<size_t> insert_all(ConstWords rows, Tasks* tasks = nullptr);

    /// For rows in the span, their coefficients on the rows inserted.
    WordRows coordinates(ConstWords rows, Tasks* tasks = nullptr) const;

    /// Row i times `inverse_pivot(i)` is U_i plus lower(i)[j] U_j over j < i. The entry of U_i in `column(j)`
    /// is 1 for j = i, upper(i)[j] for j > i, and otherwise 0.
    double inverse_pivot(size_t i) const { return inverse_pivots_[i]; }
    const double* lower(size_t i) const { return factors_[i]; }
    const double* upper(size_t i) const { return factors_[i]; }
    uint32_t column(size_t j) const { return columns_[j]; }

private:
    void permute(ConstWords rows, Words result) const;
    /// Clears the columns of the pivots [first, end) from the rows, and leaves the multipliers there.
    void eliminate(Words rows, size_t first, size_t end) const;
    bool take_pivot(Words pending);
    void write_coordinates(ConstWords rows, Words result) const;

    size_t width_;
    uint64_t prime_;
    Modulus modulus_;
    std::vector<uint32_t> columns_;
    bool columns_moved_ = false;
    std::vector<double> inverse_pivots_;
    /// U right of the diagonal, and left of it L with each row divided by its pivot. New rows are worked on
    /// in place.
    WordRows factors_;
    /// The panels on the diagonal again, each with zeros in place of the other triangle and of the diagonal.
    WordRows upper_panels_;
    WordRows lower_panels_;
};

}  // namespace jordan
