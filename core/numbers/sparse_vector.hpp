// Integer vectors that hold only their non-zero entries, and sums of them that cost only what they touch.
#pragma once

#include <cstdint>
#include <vector>

#include "core/numbers/matrix.hpp"

namespace jordan {

struct Nonzero {
    uint32_t index = 0;
    Integer value;
};

/// In any order, with each index at most once.
using SparseVector = std::vector<Nonzero>;

std::vector<SparseVector> numerator_rows(const RationalMatrix& matrix);

/// Divides the entries, and `also`, by their greatest common divisor.
void remove_content(SparseVector& vector, Integer& also);

inline void make_primitive(SparseVector& vector) {
    Integer zero;
    remove_content(vector, zero);
}

class SparseSum {
public:
    explicit SparseSum(size_t width) : values_(width), is_touched_(width) {}

    void widen(size_t width) {
        values_.resize(width);
        is_touched_.resize(width);
    }

    Integer& operator[](uint32_t index) {
        if (std::exchange(is_touched_[index], 1) == 0) touched_.push_back(index);
        return values_[index];
    }

    void add(const fmpz* scale, const SparseVector& vector) {
        for (const Nonzero& cell : vector) fmpz_addmul((*this)[cell.index], scale, cell.value);
    }

    SparseVector copy() const;
    /// Leaves the sum zero.
    SparseVector take();

private:
    std::vector<Integer> values_;
    std::vector<uint8_t> is_touched_;
    std::vector<uint32_t> touched_;
};

}  // namespace jordan
