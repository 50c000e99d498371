#include "core/small/word_space.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace jordan {
namespace {

constexpr size_t own_coefficient = 2 * small_order;

void check_fits(double bound) {
    if (bound > exact_limit) throw WordOverflow();
}

/// Entries this large repay the divisions by their content.
constexpr double shrunk_above = 0x1p18;

/// Divides a padded vector by its content, if it has such an entry. Returns the largest modulus left.
double shrink(double* entries, size_t length) {
    const double largest = kernels().largest(entries, length);
    if (largest < shrunk_above) return largest;
    int64_t content = 0;
    for (size_t j = 0; j < length && content != 1; ++j)
        content = std::gcd(content, static_cast<int64_t>(entries[j]));
    for (size_t j = 0; j < length && content != 1; ++j) entries[j] /= static_cast<double>(content);
    return largest / static_cast<double>(content);
}

}  // namespace

WordSpan::Row WordSpan::reduced(const WordRows& witnesses, size_t row) const {
    Row result{};
    std::copy_n(witnesses[row], witnesses.width(), result.begin());
    result[own_coefficient] = 1;
    double bound = std::max(1.0, kernels().largest(result.data(), small_order));
    for (const auto& [column, pivot_bound, pivot] : pivots_) {
        if (result[column] == 0) continue;
        const double keep = pivot[column];
        const double take = result[column];
        check_fits(bound = std::abs(keep) * bound + std::abs(take) * pivot_bound);
        for (size_t j = 0; j < result.size(); ++j) result[j] = keep * result[j] - take * pivot[j];
        if (bound >= shrunk_above) bound = shrink(result.data(), result.size());
    }
    return result;
}

size_t WordSpan::insert(const WordRows& witnesses) {
    pivots_.reserve(3);
    for (size_t i = 0; i < witnesses.rows(); ++i) {
        Row row = reduced(witnesses, i);
        const size_t column = std::ranges::find_if(row, [](double x) { return x != 0; }) - row.begin();
        if (column >= small_order) return i;
        row[small_order + pivots_.size()] = std::exchange(row[own_coefficient], 0);
        pivots_.push_back({column, kernels().largest(row.data(), row.size()), row});
    }
    return witnesses.rows();
}

WordRows WordSpan::cancel(WordRows vectors, const WordRows& witnesses, const WordRows& sources) const {
    const double bound = vectors.largest() + sources.largest() * static_cast<double>(sources.rows());
    for (size_t i = 0; i < vectors.rows(); ++i) {
        const Row relation = reduced(witnesses, i);
        double* const vector = vectors[i];
        check_fits(kernels().largest(relation.data(), relation.size()) * bound);
        for (size_t j = 0; j < vectors.width(); ++j) vector[j] *= relation[own_coefficient];
        multiply(vectors.view().slice(i, 1), Update::add, {&relation[small_order], 0, 1}, sources.view(),
                 vectors.width());
        shrink(vector, vectors.stride());
    }
    return vectors;
}

WordRows WordMap::operator()(const WordRows& block) const {
    check_fits(norm * block.largest());
    WordRows result = WordRows::unset(block.rows(), block.width());
    multiply(result.view(), Update::assign, block.view(), images.view(), block.width());
    return result;
}

void add_to_diagonal(WordRows& square, double value) {
    // So that the sum is exact, and a coefficient that was rounded on its way here is not used.
    for (size_t i = 0; i < square.rows(); ++i)
        check_fits(std::abs(value) + std::abs(std::exchange(square[i][i], square[i][i] + value)));
}

WordSpace::WordSpace(const WordMap& a, const Factorization& factors) : a_(a), factors_(factors) {
    evaluated_.reserve(factors.size());
    for (const Power& factor : factors) {
        WordRows value = a.images;
        for (size_t power = factor.base.degree(); power-- > 0;) {
            add_to_diagonal(value, fmpz_get_d(factor.base.coefficient(power)));
            if (power > 0) value = a(value);
        }
        evaluated_.emplace_back(std::move(value));
    }
}

void WordSpace::remove_contents(Block& block) {
    if (block.largest() < shrunk_above) return;
    for (size_t i = 0; i < block.rows(); ++i) shrink(block[i], block.stride());
}

}  // namespace jordan
