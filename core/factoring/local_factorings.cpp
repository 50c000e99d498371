#include "core/factoring/local_factorings.hpp"

#include <array>

#include "core/factoring/berlekamp.hpp"
#include "core/kernels/euclid.hpp"

namespace jordan {
namespace {

/// Small primes are the quickest to factor by, but make a square more likely.
constexpr auto trial_primes = std::to_array<ulong>({11, 13, 17, 19, 23, 101, 1009, 29, 31, 37, 41, 43, 10007,
                                                    10009, 10037, 100003, 100019, 100043, 1000003});

}  // namespace

std::optional<LocalFactors> LocalFactorings::next() {
    constexpr size_t most_ahead = 4;
    const size_t wanted = !ahead_.empty() ? 0
                          : tried_ == 0   ? 1
                                          : std::clamp<size_t>(tasks_.width() / 2, 1, most_ahead);
    std::vector<ModPolynomial> images;
    while (images.size() < wanted && tried_ < trial_primes.size()) {
        const ulong prime = trial_primes[tried_++];
        // A prime that divides some entries of a sparse matrix mostly gives it a multiple root at 0.
        if (fmpz_fdiv_ui(polynomial_.coefficient(0), prime) == 0 &&
            fmpz_fdiv_ui(polynomial_.coefficient(1), prime) == 0)
            continue;
        const ModPolynomial image(polynomial_, prime);
        if (image.degree() == polynomial_.degree() && is_squarefree(image)) images.push_back(image.monic());
    }
    ahead_.resize(ahead_.size() + images.size());
    tasks_.for_each(images.size(),
                    [&](size_t i) { ahead_[images.size() - 1 - i] = squarefree_factors(images[i], tasks_); });
    if (ahead_.empty()) return std::nullopt;
    LocalFactors factors = std::move(ahead_.back());
    ahead_.pop_back();
    return factors;
}

}  // namespace jordan
