#include "core/factoring/local_factorings.hpp"

#include <array>

#include "core/factoring/berlekamp.hpp"
#include "core/kernels/euclid.hpp"

#include <flint/ulong_extras.h>

namespace jordan {
namespace {

/// Small primes are the quickest to factor by, but make a square more likely.
constexpr auto trial_starts =
    std::to_array<ulong>({2,  2,  11, 11,    11,    11,    11,     101,    1009,   11,     11,
                          11, 11, 11, 10007, 10007, 10007, 100003, 100003, 100003, 1000003});
/// The first of them pay only on packed rows.
constexpr size_t tiny_starts = 2;

}  // namespace

LocalFactorings::LocalFactorings(const Polynomial& polynomial, Tasks& tasks)
    : polynomial_(polynomial),
      tasks_(tasks),
      starts_(std::span(trial_starts).subspan(polynomial.degree() < least_packed_degree ? tiny_starts : 0)) {}

// A prime that divides some entries of a sparse matrix mostly gives it a multiple root at 0.
ulong LocalFactorings::new_prime_from(ulong prime) {
    const auto divides = [&](const fmpz* coefficient) { return fmpz_fdiv_ui(coefficient, prime) == 0; };
    while (std::ranges::count(tried_, prime) > 0 || divides(polynomial_.leading()) ||
           (divides(polynomial_.coefficient(0)) && divides(polynomial_.coefficient(1))))
        prime = n_nextprime(prime, 1);
    return tried_.emplace_back(prime);
}

std::optional<LocalFactors> LocalFactorings::next() {
    constexpr size_t most_ahead = 4;
    const size_t wanted = !ahead_.empty()  ? 0
                          : tried_.empty() ? 1
                                           : std::clamp<size_t>(tasks_.width() / 2, 1, most_ahead);
    std::vector<ModPolynomial> images;
    while (images.size() < wanted && tried_.size() < starts_.size()) {
        const ModPolynomial image(polynomial_, new_prime_from(starts_[tried_.size()]));
        if (is_squarefree(image)) images.push_back(image.monic());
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
