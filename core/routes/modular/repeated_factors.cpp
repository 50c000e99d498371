#include "core/routes/modular/repeated_factors.hpp"

#include "core/factoring/factor.hpp"
#include "core/kernels/euclid.hpp"
#include "core/routes/modular/reconstruction.hpp"

namespace jordan {

std::vector<Polynomial> guess_repeated_factors(std::span<const ModPolynomial* const> images, bool integral,
                                               Tasks& tasks) {
    if (is_squarefree(*images.front())) return {};
    std::vector<ModPolynomial> repeated;
    while (repeated.size() < images.size()) {
        const size_t known = repeated.size();
        repeated.resize(std::min(images.size(), known + std::max({size_t{2}, tasks.width(), known / 2})));
        tasks.for_each(repeated.size() - known,
                       [&](size_t i) { repeated[known + i] = radical_of(square_part(*images[known + i])); });
        // With a prime too few, just the longest coefficient is wrong. The last image shows that.
        const std::optional<Polynomial> guess = guess_from_usual(repeated, integral);
        if (guess && ModPolynomial(*guess, images.back()->prime()).divides(*images.back()))
            return irreducible_factors(*guess, tasks);
    }
    return {};
}

}  // namespace jordan
