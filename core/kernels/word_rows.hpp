// A block of vectors, one a row, whose entries are integers held in doubles. Rows are aligned, and
// padded with zeros for the kernels.
#pragma once

#include <optional>
#include <utility>

#include "core/base/tasks.hpp"
#include "core/kernels/kernels.hpp"
#include "core/numbers/integer_rows.hpp"

namespace jordan {

constexpr size_t round_up(size_t count, size_t multiple) {
    return (count + multiple - 1) / multiple * multiple;
}

inline Modulus modulus_of(uint64_t prime) {
    return {static_cast<double>(prime), 1 / static_cast<double>(prime)};
}

/// Some rows of a block, from some column on.
template <class T>
struct RowsView {
    T* data;
    size_t stride;
    size_t rows;

    T* operator[](size_t row) const { return data + row * stride; }
    RowsView from_column(size_t column) const { return {data + column, stride, rows}; }
    RowsView slice(size_t first, size_t count) const { return {(*this)[first], stride, count}; }
    operator RowsView<const T>() const { return {data, stride, rows}; }
};
using Words = RowsView<double>;
using ConstWords = RowsView<const double>;

class WordRows {
public:
    WordRows() = default;
    /// All zero.
    WordRows(size_t rows, size_t width);
    WordRows(const WordRows& other);
    WordRows(WordRows&& other) noexcept { swap(other); }
    WordRows& operator=(WordRows other) noexcept {
        swap(other);
        return *this;
    }
    ~WordRows() {
        if (storage_ != nullptr) release();
    }
    static WordRows identity(size_t order);
    /// For a caller that writes every row, padding included.
    static WordRows unset(size_t rows, size_t width);

    size_t rows() const { return rows_; }
    size_t width() const { return width_; }
    size_t stride() const { return round_up(width_, row_padding); }
    /// The number of doubles, with the padding.
    size_t size() const { return rows_ * stride(); }
    double* operator[](size_t row) { return data_ + row * stride(); }
    const double* operator[](size_t row) const { return data_ + row * stride(); }
    Words view() { return {data_, stride(), rows_}; }
    ConstWords view() const { return {data_, stride(), rows_}; }

    bool is_zero(size_t row) const {
        return (*this)[row][0] == 0 && kernels().largest((*this)[row], stride()) == 0;
    }
    double largest() const { return kernels().largest(data_, size()); }
    void assign(size_t row, const WordRows& source, size_t source_row);
    void append(const WordRows& source, size_t source_row);
    /// For a caller that writes all of the new row that will be read.
    double* append_unset();
    /// New rows are zero.
    void resize(size_t rows);
    void reserve(size_t rows);
    WordRows transposed() const;
    void transfer(Archive& archive);

private:
    void swap(WordRows& other) noexcept {
        std::swap(rows_, other.rows_);
        std::swap(width_, other.width_);
        std::swap(capacity_, other.capacity_);
        std::swap(storage_, other.storage_);
        std::swap(data_, other.data_);
    }
    void release() noexcept;

    size_t rows_ = 0;
    size_t width_ = 0;
    size_t capacity_ = 0;
    void* storage_ = nullptr;
    double* data_ = nullptr;
};

WordRows residues_of(const IntegerRows& rows, uint64_t prime);

/// Entries that are not zero, and of modulus at most 2^bits.
WordRows random_rows(size_t rows, size_t width, unsigned bits, uint64_t seed);

/// C = X M, C += X M or C -= X M over Z, on `columns` columns; X has a column for each row of M.
void multiply(Words c, Update update, ConstWords x, ConstWords m, size_t columns);

/// The same on residues modulo a prime of at most `limit_of_23_bit_primes`.
void multiply(Words c, Update update, ConstWords x, ConstWords m, size_t columns, Modulus modulus);

/// Either of them, with strips of the columns as tasks if it is large.
void multiply_together(Words c, Update update, ConstWords x, ConstWords m, size_t columns, Tasks& tasks,
                       std::optional<Modulus> modulus = {});
void reduce(Words rows, size_t columns, Modulus modulus);

/// Modulo primes up to this limit, a residue plus `products_before_reducing` products of residues is exact.
inline constexpr uint64_t limit_of_23_bit_primes = 8'200'000;
inline constexpr size_t products_before_reducing = 512;
inline constexpr double largest_23_bit_residue = limit_of_23_bit_primes / 2.0 + 2;
static_assert((products_before_reducing + 1) * largest_23_bit_residue * largest_23_bit_residue <=
              exact_limit);

}  // namespace jordan
