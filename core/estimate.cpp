#include "core/estimate.hpp"

#include <algorithm>
#include <cmath>

#include "core/kernels/word_operator.hpp"
#include "core/modular/survey.hpp"
#include "core/numbers/components.hpp"

namespace jordan {

Estimate estimate(const RationalMatrix& matrix, size_t threads) {
    constexpr double multiply_adds_a_second = 15e9;
    constexpr double seconds_a_job = 15e-6;
    const auto order = static_cast<double>(matrix.order());
    const auto workers = static_cast<double>(threads);
    const double entry_bytes = 48 + static_cast<double>(matrix.bits()) / 2;
    Estimate total{seconds_a_job, static_cast<double>(matrix.nonzeros()) * entry_bytes};
    if (matrix.order() == 0) return total;
    const double row_length = 1 + static_cast<double>(matrix.nonzeros()) / order;
    const double primes_a_row =
        (static_cast<double>(matrix.bits()) + std::log2(row_length) / 2) / narrow_prime_bits;
    const double product_a_row = WordOperator::cost(matrix) / order;
    double largest = 0;
    const Components weak = weak_components(matrix);
    for (size_t part = 0; part < weak.size(); ++part) {
        const auto n = static_cast<double>(weak[part].size());
        const double primes = n * primes_a_row;
        const double square = 8 * n * n;
        total.seconds += primes * n * n * (product_a_row + n / 2) / multiply_adds_a_second;
        // Each thread holds a batch of Krylov bases and one elimination; all share the images.
        const double batch =
            std::max(square, std::min(static_cast<double>(batch_bytes), primes_in_a_batch * square));
        largest = std::max(largest,
                           std::min(workers, primes) * (batch + 2 * square) + 3 * square + 24 * n * primes);
    }
    total.bytes += largest;
    return total;
}

}  // namespace jordan
