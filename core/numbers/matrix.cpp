#include "core/numbers/matrix.hpp"

#include <algorithm>
#include <numeric>

namespace jordan {
namespace {

bool stands_before(const Entry& a, const Entry& b) {
    return a.row != b.row ? a.row < b.row : a.column < b.column;
}

/// The entries by row and column. A counting sort by rows finishes the job for input given by columns.
std::vector<Entry*> sorted(size_t order, std::vector<Entry>& entries) {
    std::vector<size_t> next(order + 1);
    for (const Entry& entry : entries) ++next[entry.row + 1];
    std::partial_sum(next.begin(), next.end(), next.begin());
    std::vector<Entry*> result(entries.size());
    for (Entry& entry : entries) result[next[entry.row]++] = &entry;
    const auto before = [](const Entry* a, const Entry* b) { return stands_before(*a, *b); };
    if (!std::ranges::is_sorted(result, before)) std::ranges::sort(result, before);
    return result;
}

}  // namespace

RationalMatrix::RationalMatrix(size_t order, std::vector<Entry> entries) : width_(order), starts_(order + 1) {
    std::vector<Entry*> kept = sorted(order, entries);
    for (size_t i = 1; i < kept.size(); ++i) {
        if (stands_before(*kept[i - 1], *kept[i])) continue;
        kept[i]->value += std::exchange(kept[i - 1]->value, {});
    }
    columns_.reserve(kept.size());
    numerators_.reserve(kept.size());
    for (Entry* entry : kept) {
        if (entry->value.denominator.is_one()) continue;
        denominators_.resize(order, 1);
        fmpz_lcm(denominators_[entry->row], denominators_[entry->row], entry->value.denominator);
    }
    for (Entry* entry : kept) {
        Rational& value = entry->value;
        if (value.numerator.is_zero()) continue;
        if (!is_integral()) {
            fmpz_divexact(value.denominator, denominators_[entry->row], value.denominator);
            fmpz_mul(value.numerator, value.numerator, value.denominator);
        }
        ++starts_[entry->row + 1];
        columns_.push_back(entry->column);
        numerators_.push_back(std::move(value.numerator));
    }
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
}

RationalMatrix::RationalMatrix(const IntegerRows& rows) : width_(rows.width()) {
    for (size_t i = 0; i < rows.rows(); ++i) {
        for (uint32_t j = 0; j < width_; ++j) {
            if (rows[i][j].is_zero()) continue;
            columns_.push_back(j);
            numerators_.push_back(rows[i][j]);
        }
        starts_.push_back(columns_.size());
    }
}

const Integer& RationalMatrix::denominator(size_t row) const {
    static const Integer one = 1;
    return is_integral() ? one : denominators_[row];
}

size_t RationalMatrix::bits() const {
    return max_bits(numerators_);
}

std::vector<Entry> RationalMatrix::entries() const {
    std::vector<Entry> result;
    result.reserve(nonzeros());
    for (uint32_t i = 0; i < order(); ++i) {
        for (size_t k = starts_[i]; k < starts_[i + 1]; ++k) {
            result.push_back({i, columns_[k], Rational::reduced(numerators_[k], denominator(i))});
        }
    }
    return result;
}

RationalMatrix RationalMatrix::transposed() const {
    std::vector<Entry> flipped = entries();
    for (Entry& entry : flipped) std::swap(entry.row, entry.column);
    return {order(), std::move(flipped)};
}

RationalMatrix RationalMatrix::principal_submatrix(std::span<const uint32_t> indices) const {
    std::vector<Entry> kept;
    for (uint32_t i = 0; i < indices.size(); ++i) {
        const uint32_t row = indices[i];
        for (size_t k = starts_[row]; k < starts_[row + 1]; ++k) {
            const auto found = std::ranges::lower_bound(indices, columns_[k]);
            if (found == indices.end() || *found != columns_[k]) continue;
            const auto column = static_cast<uint32_t>(found - indices.begin());
            kept.push_back({i, column, Rational::reduced(numerators_[k], denominator(row))});
        }
    }
    return {indices.size(), std::move(kept)};
}

Integer RationalMatrix::common_denominator() const {
    Integer result = 1;
    for (const Integer& each : denominators_) fmpz_lcm(result, result, each);
    return result;
}

RationalMatrix RationalMatrix::cleared() const {
    RationalMatrix result = *this;
    const Integer common = common_denominator();
    Integer scale;
    for (size_t i = 0; i < denominators_.size(); ++i) {
        fmpz_divexact(scale, common, denominators_[i]);
        for (size_t k = starts_[i]; k < starts_[i + 1]; ++k)
            fmpz_mul(result.numerators_[k], numerators_[k], scale);
    }
    result.denominators_.clear();
    return result;
}

IntegerRows RationalMatrix::dense_numerators() const {
    IntegerRows result(order(), width_);
    for (size_t i = 0; i < order(); ++i) {
        for (size_t k = starts_[i]; k < starts_[i + 1]; ++k) result[i][columns_[k]] = numerators_[k];
    }
    return result;
}

}  // namespace jordan
