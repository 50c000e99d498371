#include "core/numbers/matrix.hpp"

#include <algorithm>
#include <numeric>

namespace jordan {
namespace {

/// Sorts by row and column, adds up repeated entries, and drops zeros.
void normalize(std::vector<Entry>& entries) {
    const auto position = [](const Entry& entry) { return std::pair(entry.row, entry.column); };
    std::ranges::sort(entries, {}, position);
    for (size_t i = 1; i < entries.size(); ++i) {
        if (position(entries[i - 1]) == position(entries[i]))
            entries[i].value += std::exchange(entries[i - 1].value, {});
    }
    std::erase_if(entries, [](const Entry& entry) { return entry.value.is_zero(); });
}

/// Input by rows or by columns already has rising columns within each row.
bool is_normal(size_t order, const std::vector<Entry>& entries) {
    std::vector<uint32_t> next_column(order);
    return std::ranges::all_of(entries, [&](const Entry& entry) {
        return std::exchange(next_column[entry.row], entry.column + 1) <= entry.column &&
               !entry.value.is_zero();
    });
}

}  // namespace

Places::Places(std::span<const uint32_t> indices, size_t limit)
    : indices_(indices), table_(64 * indices.size() > limit ? limit : 0, absent) {
    for (uint32_t i = 0; i < indices.size() && !table_.empty(); ++i) table_[indices[i]] = i;
}

uint32_t Places::searched(uint32_t index) const {
    const auto found = std::ranges::lower_bound(indices_, index);
    return found != indices_.end() && *found == index ? found - indices_.begin() : absent;
}

RationalMatrix::RationalMatrix(size_t order, std::vector<Entry> entries) : width_(order), starts_(order + 2) {
    if (!is_normal(order, entries)) normalize(entries);
    for (const Entry& entry : entries) {
        ++starts_[entry.row + 2];
        if (entry.value.is_integer()) continue;
        denominators_.resize(order, 1);
        fmpz_lcm(denominators_[entry.row], denominators_[entry.row], entry.value.denominator);
    }
    // Entry i + 1 moves from the start of row i to its end as the row fills.
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    starts_.pop_back();
    columns_.resize(entries.size());
    numerators_.resize(entries.size());
    for (auto& [row, column, value] : entries) {
        if (!is_integral()) {
            fmpz_divexact(value.denominator, denominators_[row], value.denominator);
            fmpz_mul(value.numerator, value.numerator, value.denominator);
        }
        const size_t at = starts_[row + 1]++;
        columns_[at] = column;
        fmpz_swap(numerators_[at], value.numerator);
    }
    bits_ = max_bits(numerators_);
}

RationalMatrix::RationalMatrix(IntegerRows rows)
    : width_(rows.width()), bits_(rows.bits()), starts_(rows.rows() + 1) {
    numerators_ = std::move(rows).entries();
    columns_.resize(numerators_.size());
    // Each word is moved as it is, and leaves a zero.
    auto* const words = reinterpret_cast<fmpz*>(numerators_.data());
    uint32_t* const columns = columns_.data();
    const size_t width = width_;
    size_t kept = 0;
    for (size_t i = 0; i < order(); starts_[++i] = kept) {
        for (uint32_t j = 0; j < width; ++j) {
            const fmpz word = std::exchange(words[i * width + j], 0);
            words[kept] = word;
            columns[kept] = j;
            kept += word == 0 ? 0 : 1;
        }
    }
    columns_.resize(kept);
    numerators_.resize(kept);
}

const Integer& RationalMatrix::denominator(size_t row) const {
    static const Integer one = 1;
    return is_integral() ? one : denominators_[row];
}

const Integer* RationalMatrix::numerator_at(size_t row, uint32_t column) const {
    const auto places = columns(row);
    const auto found = std::ranges::lower_bound(places, column);
    return found != places.end() && *found == column ? &numerators(row)[found - places.begin()] : nullptr;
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

Digest RationalMatrix::digest() const {
    return Digest().with(width_, starts_, columns_, digest_of(numerators_), digest_of(denominators_));
}

RationalMatrix RationalMatrix::transposed() const {
    std::vector<Entry> flipped = entries();
    for (Entry& entry : flipped) std::swap(entry.row, entry.column);
    return {order(), std::move(flipped)};
}

RationalMatrix RationalMatrix::principal_submatrix(std::span<const uint32_t> indices) const {
    const Places places(indices, order());
    std::vector<Entry> kept;
    for (uint32_t i = 0; i < indices.size(); ++i) {
        const uint32_t row = indices[i];
        for (size_t k = starts_[row]; k < starts_[row + 1]; ++k) {
            if (const uint32_t column = places.of(columns_[k]); column != Places::absent)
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

Integer RationalMatrix::product_of_denominators() const {
    Integer result = 1;
    for (const Integer& each : denominators_) fmpz_mul(result, result, each);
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
    result.bits_ = max_bits(result.numerators_);
    return result;
}

RationalMatrix RationalMatrix::modulo(const Integer& prime) const {
    RationalMatrix result;
    result.width_ = width_;
    result.columns_.reserve(nonzeros());
    result.numerators_.reserve(nonzeros());
    for (size_t i = 0; i < order(); ++i) {
        for (size_t k = starts_[i]; k < starts_[i + 1]; ++k) {
            Integer residue;
            fmpz_mod(residue, numerators_[k], prime);
            if (residue.is_zero()) continue;
            result.columns_.push_back(columns_[k]);
            result.numerators_.push_back(std::move(residue));
        }
        result.starts_.push_back(result.nonzeros());
    }
    result.bits_ = max_bits(result.numerators_);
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
