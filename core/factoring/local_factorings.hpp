// The factors of a polynomial modulo small primes that leave it squarefree, one prime after another.
#pragma once

#include "core/factoring/hensel.hpp"

namespace jordan {

class LocalFactorings {
public:
    /// x does not divide it.
    LocalFactorings(const Polynomial& polynomial, Tasks& tasks);

    /// One who asks for a second will most likely ask for more, so idle threads work ahead.
    std::optional<LocalFactors> next();

private:
    ulong new_prime_from(ulong prime);

    const Polynomial& polynomial_;
    Tasks& tasks_;
    /// Each trial takes the first prime from its start on that is new.
    std::span<const ulong> starts_;
    std::vector<ulong> tried_;
    /// The next is the last.
    std::vector<LocalFactors> ahead_;
};

}  // namespace jordan
