// What a matrix may cost, from its graph and the size of its entries alone, on the route that it will take.
#include "core/routes/rational/rational.hpp"

#include <algorithm>
#include <cmath>

#include "core/graph/components.hpp"
#include "core/kernels/word_operator.hpp"
#include "core/routes/modular/survey.hpp"
#include "core/routes/rational/prices.hpp"
#include "core/routes/small/small.hpp"
#include "core/routes/sparse/sequences.hpp"

namespace jordan {
namespace {

/// One level of a Smith matrix takes this long for each term, and the Smith matrix and its graphs this much
/// room.
constexpr double seconds_a_term = 3e-8;
constexpr double bytes_a_term = 250;

/// What each row adds to the bound on the characteristic polynomial.
double bits_a_row(const RationalMatrix& matrix) {
    const double row_length =
        1 + static_cast<double>(matrix.nonzeros()) / static_cast<double>(matrix.order());
    return static_cast<double>(matrix.bits()) + std::log2(row_length) / 2;
}

/// Parts are solved one after another, or share the threads.
void add_part(Estimate& total, const Estimate& part) {
    total = {total.seconds + part.seconds, std::max(total.bytes, part.bytes)};
}

Estimate by_primes(const RationalMatrix& matrix, double threads) {
    const double product_a_row = WordOperator::cost(matrix) / static_cast<double>(matrix.order());
    const Components weak = weak_components(matrix);
    Estimate total;
    for (size_t part = 0; part < weak.size(); ++part) {
        const auto n = static_cast<double>(weak[part].size());
        const double primes = n * bits_a_row(matrix) / bits_of_a_prime;
        const double square = 8 * n * n;
        // Each thread holds a batch of Krylov bases and one elimination; all share the images.
        const double batch =
            std::max(square, std::min(static_cast<double>(batch_bytes), primes_in_a_batch * square));
        add_part(total, {primes * price_of_a_prime(n, product_a_row) / multiply_adds_a_second,
                         std::min(threads, primes) * (batch + 2 * square) + 3 * square + 24 * n * primes});
    }
    return total;
}

/// The elimination of a strong component leaves a dense core, of up to about half its order. There are a few
/// levels, at a quarter of the kernels' speed.
Estimate of_component(const RationalMatrix& component, bool needs_polynomial) {
    const auto n = static_cast<double>(component.order());
    const double arcs_a_row = static_cast<double>(component.nonzeros()) / n;
    if (arcs_a_row == 1) return {n * seconds_a_job, 100 * n};
    const double core = n * std::min(0.5, (arcs_a_row - 1) / 30);
    Estimate own{8 * core * core * core / multiply_adds_a_second, 32 * core * core};
    if (!needs_polynomial) return own;
    const double primes = lane_count + n * bits_a_row(component) / (2 * bits_of_a_prime);
    add_part(own, {2 * primes * Sequences::cost(component, component.order()) / multiply_adds_a_second,
                   48 * n * primes});
    return own;
}

Estimate by_sparse_route(const RationalMatrix& matrix, const Request& request) {
    const auto n = static_cast<double>(matrix.order());
    const Components strong = strong_components(matrix);
    Estimate total;
    for (size_t part = 0; part < strong.size(); ++part) {
        if (strong[part].size() > small_order)
            add_part(total, of_component(matrix.principal_submatrix(strong[part]),
                                         !request.is_for_one_factor() && !request.is_for_repeated_factors()));
    }
    // There are fewer distinct sizes than the root of 2 n.
    const double terms = n + static_cast<double>(matrix.nonzeros());
    total.seconds += terms * seconds_a_term * std::sqrt(n);
    total.bytes += terms * bytes_a_term;
    return total;
}

}  // namespace

Estimate estimate_over_q(const RationalMatrix& matrix, const Request& request, size_t threads) {
    if (matrix.order() == 0) return {seconds_a_job, 0};
    const bool is_sparse =
        request.method == Method::automatic && choose_route(matrix, request.tuning) == Route::sparse;
    Estimate total =
        is_sparse ? by_sparse_route(matrix, request) : by_primes(matrix, static_cast<double>(threads));
    total.seconds += seconds_a_job;
    // An entry is held as it is, in limbs, and modulo primes of twice its length.
    total.bytes += static_cast<double>(matrix.nonzeros()) * (48 + 1.3 * static_cast<double>(matrix.bits()));
    if (request.with.needs_basis() || request.with.annihilators) {
        // Up to n vectors, and their text.
        const double entries = std::pow(static_cast<double>(matrix.order()), 2);
        total = {total.seconds + entries * seconds_a_term, total.bytes + 16 * entries};
    }
    return total;
}

}  // namespace jordan
