#include "core/numbers/sparse_vector.hpp"

namespace jordan {

std::vector<SparseVector> numerator_rows(const RationalMatrix& matrix) {
    std::vector<SparseVector> rows(matrix.order());
    for (size_t i = 0; i < rows.size(); ++i) {
        for (size_t k = 0; k < matrix.columns(i).size(); ++k)
            rows[i].push_back({matrix.columns(i)[k], matrix.numerators(i)[k]});
    }
    return rows;
}

void remove_content(SparseVector& vector, Integer& also) {
    Integer content = also;
    for (const Nonzero& cell : vector) {
        if (content.is_one()) return;
        if (content.is_zero() || !fmpz_divisible(cell.value, content)) fmpz_gcd(content, content, cell.value);
    }
    if (content.is_zero() || content.is_one()) return;
    for (Nonzero& cell : vector) fmpz_divexact(cell.value, cell.value, content);
    fmpz_divexact(also, also, content);
}

SparseVector SparseSum::copy() const {
    SparseVector vector;
    for (const uint32_t index : touched_) {
        if (!values_[index].is_zero()) vector.push_back({index, values_[index]});
    }
    return vector;
}

SparseVector SparseSum::take() {
    SparseVector vector;
    for (const uint32_t index : touched_) {
        is_touched_[index] = 0;
        if (!values_[index].is_zero()) vector.push_back({index, std::move(values_[index])});
    }
    touched_.clear();
    return vector;
}

}  // namespace jordan
