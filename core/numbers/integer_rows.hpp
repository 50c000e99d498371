// A block of integer vectors, one a row.
#pragma once

#include "core/numbers/integer.hpp"

#include <flint/fmpz_mat.h>

#include <algorithm>
#include <span>
#include <vector>

namespace jordan {

class IntegerRows {
public:
    IntegerRows() = default;
    IntegerRows(size_t rows, size_t width) : rows_(rows), width_(width), entries_(rows * width) {}
    static IntegerRows identity(size_t order);
    /// For a caller that writes every row.
    static IntegerRows unset(size_t rows, size_t width) { return {rows, width}; }

    size_t rows() const { return rows_; }
    size_t width() const { return width_; }
    std::span<Integer> operator[](size_t row) { return {entries_.data() + row * width_, width_}; }
    std::span<const Integer> operator[](size_t row) const { return {entries_.data() + row * width_, width_}; }

    bool is_zero(size_t row) const { return std::ranges::all_of((*this)[row], &Integer::is_zero); }
    void assign(size_t row, const IntegerRows& source, size_t source_row);
    void append(const IntegerRows& source, size_t source_row);
    IntegerRows transposed() const;
    /// Row by row.
    std::vector<Integer> entries() && { return std::move(entries_); }
    /// Those of the rows [first, end).
    std::span<const Integer> entries(size_t first, size_t end) const {
        return {entries_.data() + first * width_, (end - first) * width_};
    }
    /// The bit length of the largest entry.
    size_t bits() const { return max_bits(entries_); }
    bool operator==(const IntegerRows&) const = default;

private:
    size_t rows_ = 0;
    size_t width_ = 0;
    std::vector<Integer> entries_;
};

/// FLINT's own matrix, for the calls that need one.
class FlintMatrix {
public:
    FlintMatrix(size_t rows, size_t columns) {
        fmpz_mat_init(&matrix_, static_cast<slong>(rows), static_cast<slong>(columns));
    }
    explicit FlintMatrix(const IntegerRows& rows);
    FlintMatrix(const FlintMatrix&) = delete;
    FlintMatrix& operator=(const FlintMatrix&) = delete;
    ~FlintMatrix() { fmpz_mat_clear(&matrix_); }

    operator fmpz_mat_struct*() { return &matrix_; }
    operator const fmpz_mat_struct*() const { return &matrix_; }
    fmpz* at(size_t row, size_t column) {
        return fmpz_mat_entry(&matrix_, static_cast<slong>(row), static_cast<slong>(column));
    }
    /// Moves the entries out.
    IntegerRows take();

private:
    fmpz_mat_struct matrix_{};
};

}  // namespace jordan
