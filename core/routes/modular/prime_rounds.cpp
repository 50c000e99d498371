#include "core/routes/modular/prime_rounds.hpp"

namespace jordan {

// They shrink towards the end, so that all threads end together even if some are slower. The sizes are
// multiples of the kernels' rows where they can be.
std::vector<std::span<const ulong>> batches_of(std::span<const ulong> primes, const Round& round,
                                               size_t threads) {
    const size_t tile = round.batch > row_padding ? 4 : 1;
    // A product with A and few rows waits for the memory.
    const size_t least = std::min(2 * tile, (primes.size() - 1) / threads + 1);
    std::vector<std::span<const ulong>> batches;
    while (!primes.empty()) {
        const size_t share = threads == 1 || round.fills_batches
                                 ? primes.size()
                                 : std::max(least, primes.size() / (2 * threads) / tile * tile);
        batches.push_back(primes.first(std::min({share, round.batch, primes.size()})));
        primes = primes.subspan(batches.back().size());
    }
    return batches;
}

}  // namespace jordan
