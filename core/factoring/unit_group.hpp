// The prime factors of p^k - 1, the number of units of a finite field.
#pragma once

#include <vector>

#include "core/numbers/integer.hpp"

namespace jordan {

struct PrimePart {
    Integer base;
    size_t exponent = 1;
    /// It is proven. False for what could not be split, or proven prime, within seconds.
    bool is_prime = true;
};

/// They are pairwise coprime.
std::vector<PrimePart> factors_of_units(const Integer& prime, size_t degree);

}  // namespace jordan
