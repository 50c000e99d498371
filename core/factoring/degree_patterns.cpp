#include "core/factoring/degree_patterns.hpp"

#include <algorithm>

#include "core/factoring/long_pattern.hpp"
#include "core/factoring/short_pattern.hpp"

#include <flint/ulong_extras.h>

namespace jordan {
namespace {

/// A polynomial that so many primes in a row show with a repeated factor most likely has one.
constexpr size_t repeated_before_giving_up = 3;

Verdict judge_short(const Polynomial& polynomial, size_t least_degree) {
    uint32_t possible = (2U << (polynomial.degree() / 2)) - (1U << least_degree);
    Verdict verdict = Verdict::unknown;
    for (size_t i = 0;
         i < short_primes.size() && (verdict != Verdict::unknown || i + 1 < repeated_before_giving_up); ++i) {
        const std::optional<uint32_t> sums = short_degree_sums(polynomial, short_primes[i]);
        if (!sums) continue;
        if ((possible &= *sums) == 0) return Verdict::irreducible;
        verdict = Verdict::squarefree;
    }
    return verdict;
}

Verdict judge_long(const Polynomial& polynomial, size_t least_degree, Tasks& tasks) {
    const size_t half = polynomial.degree() / 2;
    std::vector<bool> possible(half + 1, true);
    std::fill_n(possible.begin(), least_degree, false);
    size_t highest = half;
    ulong prime = 10;
    // Primes that rule out nothing use up the patience, by their cost. A degree k that is not a factor's
    // survives a prime with a chance near k^-0.09 / 2.
    for (double patience = 3; patience > 0;) {
        std::vector<ModPolynomial> images;
        for (size_t repeated = 0; images.size() < std::min<size_t>(tasks.width(), 6);) {
            ModPolynomial image(polynomial, prime = n_nextprime(prime, 1));
            if (image.degree() == polynomial.degree() && image.is_squarefree()) {
                images.push_back(image.monic());
            } else if (++repeated > repeated_before_giving_up) {
                if (images.empty()) return Verdict::unknown;
                break;
            }
        }
        std::vector<std::vector<bool>> sums(images.size());
        tasks.for_each(images.size(), [&](size_t i) { sums[i] = degree_sums(images[i], highest); });
        for (const std::vector<bool>& seen : sums) {
            bool shrank = false;
            for (size_t k = 1; k <= highest; ++k) {
                if (!possible[k] || seen[k]) continue;
                possible[k] = false;
                shrank = true;
            }
            if (!shrank) patience -= 0.2 + 0.8 * static_cast<double>(highest) / static_cast<double>(half);
        }
        while (highest > 0 && !possible[highest]) --highest;
        if (highest == 0) return Verdict::irreducible;
    }
    return Verdict::squarefree;
}

}  // namespace

Verdict judge_by_patterns(const Polynomial& polynomial, bool no_linear_factor, Tasks& tasks) {
    const size_t least_degree = no_linear_factor ? 2 : 1;
    if (polynomial.degree() < 2 * least_degree) return Verdict::irreducible;
    return polynomial.degree() <= short_degree ? judge_short(polynomial, least_degree)
                                               : judge_long(polynomial, least_degree, tasks);
}

}  // namespace jordan
