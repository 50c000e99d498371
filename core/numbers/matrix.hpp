// A matrix over Q as D^-1 B: the non-zero entries of an integer matrix B row by row, and a denominator
// for each row. Clearing by rows keeps the bounds small where the rows have unlike denominators.
#pragma once

#include "core/base/digest.hpp"
#include "core/numbers/integer_rows.hpp"

#include <cstdint>
#include <span>
#include <vector>

namespace jordan {

struct Entry {
    uint32_t row = 0;
    uint32_t column = 0;
    Rational value;
};

/// Where each index stands in a list of them that increases.
class Places {
public:
    static constexpr uint32_t absent = UINT32_MAX;

    /// The indices lie below `limit`.
    Places(std::span<const uint32_t> indices, size_t limit);

    uint32_t of(uint32_t index) const { return table_.empty() ? searched(index) : table_[index]; }

private:
    uint32_t searched(uint32_t index) const;

    std::span<const uint32_t> indices_;
    /// It pays only for many indices.
    std::vector<uint32_t> table_;
};

class RationalMatrix {
public:
    RationalMatrix() = default;
    /// A square matrix from entries in any order. Repeated ones add up.
    RationalMatrix(size_t order, std::vector<Entry> entries);
    /// The one way to a matrix that need not be square.
    explicit RationalMatrix(IntegerRows rows);

    size_t order() const { return starts_.size() - 1; }
    size_t width() const { return width_; }
    size_t nonzeros() const { return columns_.size(); }
    bool is_integral() const { return denominators_.empty(); }

    std::span<const uint32_t> columns(size_t row) const { return slice(columns_, row); }
    std::span<const Integer> numerators(size_t row) const { return slice(numerators_, row); }
    /// The columns of all rows in turn, and where each row starts among them.
    std::span<const uint32_t> all_columns() const { return columns_; }
    std::span<const size_t> row_starts() const { return starts_; }
    /// Null for a zero.
    const Integer* numerator_at(size_t row, uint32_t column) const;
    const Integer& denominator(size_t row) const;
    /// The bit length of the largest numerator.
    size_t bits() const { return bits_; }

    std::vector<Entry> entries() const;
    RationalMatrix transposed() const;
    /// The rows and columns with these indices, which increase.
    RationalMatrix principal_submatrix(std::span<const uint32_t> indices) const;
    Integer common_denominator() const;
    Integer product_of_denominators() const;
    /// This times its common denominator.
    RationalMatrix cleared() const;
    /// Of an integer matrix: its entries from 0 to p - 1.
    RationalMatrix modulo(const Integer& prime) const;
    /// B, with its zeros.
    IntegerRows dense_numerators() const;

    Digest digest() const;
    bool operator==(const RationalMatrix&) const = default;

private:
    template <class T>
    std::span<const T> slice(const std::vector<T>& all, size_t row) const {
        return {all.data() + starts_[row], all.data() + starts_[row + 1]};
    }

    size_t width_ = 0;
    size_t bits_ = 0;
    std::vector<size_t> starts_ = {0};
    std::vector<uint32_t> columns_;
    std::vector<Integer> numerators_;
    std::vector<Integer> denominators_;  // empty if all are 1
};

}  // namespace jordan
