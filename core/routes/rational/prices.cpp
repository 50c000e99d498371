#include "core/routes/rational/prices.hpp"

#include <cmath>

#include "core/graph/components.hpp"
#include "core/kernels/word_operator.hpp"
#include "core/routes/modular/primes.hpp"
#include "core/routes/small/chain_residues.hpp"
#include "core/routes/small/small.hpp"
#include "core/routes/sparse/replay.hpp"
#include "core/routes/sparse/sequences.hpp"

namespace jordan {
namespace {

constexpr size_t least_sparse_order = 16;

bool suits_small(const RationalMatrix& matrix) {
    const size_t n = matrix.order();
    return n <= small_order && static_cast<double>(n * matrix.bits()) < bits_in_lanes;
}

/// Each prime reduces every entry, so very long entries cost their length squared.
bool is_too_long_for_primes(const RationalMatrix& matrix) {
    const auto n = static_cast<double>(matrix.order());
    const double most_bits = std::min(bits_in_supply / 4, 40 * n * n * n * n);
    if (matrix.is_integral() && n * static_cast<double>(matrix.bits() + 20) < most_bits) return false;
    return MinorBounds(matrix).characteristic() > most_bits;
}

}  // namespace

Route choose_route(const RationalMatrix& matrix, const Tuning& tuning, Route first) {
    const size_t n = matrix.order();
    const bool is_free = tuning.forced == Forced::nothing;
    if (first <= Route::small && (is_free ? suits_small(matrix) : n == 0)) return Route::small;
    if (first <= Route::sparse && (is_free ? n > least_sparse_order && 10 * matrix.nonzeros() <= n * n
                                           : tuning.forced == Forced::sparse))
        return Route::sparse;
    return is_free && is_too_long_for_primes(matrix) ? Route::rationals : Route::primes;
}

bool suits_berkowitz(const RationalMatrix& matrix) {
    // In products of words. A word of a long integer takes no more than this many, by fast multiplication.
    constexpr double fast_product = 150;
    const auto n = static_cast<double>(matrix.order());
    const auto entries = static_cast<double>(matrix.nonzeros());
    const double words = 1 + static_cast<double>(matrix.bits()) / 64;
    const double cleared = words + static_cast<double>(matrix.common_denominator().bits()) / 64;
    const double primes = MinorBounds(matrix).characteristic() / 62;
    const double products =
        (n * n / 4 * entries + n * n * n / 6) * (n * cleared / 2) * std::min(cleared, fast_product);
    return products < primes * (2 * entries * words + 3 * n * n * n + 20 * n * fast_product);
}

// The images for the repeated factors cost about two batches of primes, on all components together.
bool pays_to_skip_the_polynomial(const RationalMatrix& matrix) {
    constexpr double least_bits = 1500;
    const Components strong = strong_components(matrix);
    size_t largest = 0;
    for (size_t part = 0; part < strong.size(); ++part) largest = std::max(largest, strong[part].size());
    const double share = static_cast<double>(largest) / static_cast<double>(matrix.order());
    return largest > small_order && std::pow(share, 3) * MinorBounds(matrix).characteristic() > least_bits;
}

bool is_lopsided(const MinorBounds& bounds, const Polynomial& factor) {
    // The Smith matrix's set-up costs about as much as 40 primes.
    return bounds.many_primes(factor) >
           std::min(bits_in_supply, 6 * bounds.characteristic() + 40 * bits_of_a_prime);
}

bool is_beyond_primes(const MinorBounds& bounds, const Polynomial& factor) {
    return bounds.many_primes(factor) > bits_in_supply;
}

double price_of_a_prime(double order, double product_a_row) {
    // The elimination reaches about a third of the speed of the products.
    return order * order * (product_a_row + order);
}

double seconds_of_all_primes(const RationalMatrix& matrix) {
    const auto n = static_cast<double>(matrix.order());
    return MinorBounds(matrix).characteristic() / bits_of_a_prime *
           price_of_a_prime(n, WordOperator::cost(matrix) / n) / multiply_adds_a_second;
}

size_t affordable_sequences(const RationalMatrix& component, const Tuning& tuning) {
    if (tuning.forced == Forced::sparse) return 1 + static_cast<size_t>(4 * tuning.patience);
    if (choose_route(component, tuning, Route::sparse) != Route::sparse || is_too_long_for_primes(component))
        return 0;
    // A sequence works modulo a prime of twice the bits. The first batch may take two more, to find the
    // factors that save them.
    const auto n = static_cast<double>(component.order());
    const double count = 2 * price_of_a_prime(n, WordOperator::cost(component) / n) /
                         Sequences::cost(component, component.order());
    return count < 1.5 ? 0 : 2 + static_cast<size_t>(count);
}

// Each block brings d kernel vectors to lift, and f(A) grows dense. The paper's pipeline does not mind the
// degree.
bool suits_matching(const RationalMatrix& hull, size_t degree, const Tuning& tuning) {
    return tuning.forced == Forced::sparse || degree <= 2 || hull.order() > 32 * degree;
}

// The shifted matrix has up to d times the order, the entries and the bound.
bool suits_replay(const RationalMatrix& hull, const Polynomial& factor, const Tuning& tuning) {
    const size_t degree = factor.degree();
    const MinorBounds bounds(hull);
    if (static_cast<double>(degree * degree) * bounds.many_primes(factor) > bits_in_supply) return false;
    if (tuning.forced == Forced::sparse) return degree <= 2;
    const auto n = static_cast<double>(hull.order());
    const double primes = bounds.characteristic() / bits_of_a_prime;
    return std::pow(static_cast<double>(degree), 3) * cost_of_replay(hull, 0) <
           primes * price_of_a_prime(n, WordOperator::cost(hull) / n);
}

}  // namespace jordan
