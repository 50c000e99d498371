#include "core/numbers/integer_rows.hpp"

namespace jordan {

IntegerRows IntegerRows::identity(size_t order) {
    IntegerRows result(order, order);
    for (size_t i = 0; i < order; ++i) result[i][i] = 1;
    return result;
}

void IntegerRows::assign(size_t row, const IntegerRows& source, size_t source_row) {
    for (size_t j = 0; j < width_; ++j) fmpz_set((*this)[row][j], source[source_row][j]);
}

void IntegerRows::append(const IntegerRows& source, size_t source_row) {
    width_ = source.width_;
    entries_.resize(++rows_ * width_);
    assign(rows_ - 1, source, source_row);
}

IntegerRows IntegerRows::transposed() const {
    IntegerRows result(width_, rows_);
    for (size_t i = 0; i < rows_; ++i) {
        for (size_t j = 0; j < width_; ++j) result[j][i] = (*this)[i][j];
    }
    return result;
}

FlintMatrix::FlintMatrix(const IntegerRows& rows) : FlintMatrix(rows.rows(), rows.width()) {
    for (size_t i = 0; i < rows.rows(); ++i) {
        for (size_t j = 0; j < rows.width(); ++j) fmpz_set(at(i, j), rows[i][j]);
    }
}

IntegerRows FlintMatrix::take() {
    IntegerRows result(matrix_.r, matrix_.c);
    for (size_t i = 0; i < result.rows(); ++i) {
        for (size_t j = 0; j < result.width(); ++j) fmpz_swap(result[i][j], at(i, j));
    }
    return result;
}

}  // namespace jordan
