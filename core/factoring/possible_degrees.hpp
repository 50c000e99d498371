// The degrees that a true factor can have: the sums of degrees of factors modulo each prime.
#pragma once

#include <algorithm>

#include "core/factoring/hensel.hpp"

namespace jordan {

class PossibleDegrees {
public:
    /// They are known to be multiples of `step`, which divides the degree.
    explicit PossibleDegrees(size_t degree, size_t step = 1) : are_possible_(degree + 1) {
        for (size_t sum = 0; sum <= degree; sum += step) are_possible_[sum] = true;
    }

    void narrow(const LocalFactors& local) {
        std::vector<bool> are_sums(are_possible_.size());
        are_sums[0] = true;
        for (const ModPolynomial& factor : local) {
            for (size_t sum = are_sums.size(); sum-- > factor.degree();)
                are_sums[sum] = are_sums[sum] || are_sums[sum - factor.degree()];
        }
        for (size_t sum = 0; sum < are_sums.size(); ++sum)
            are_possible_[sum] = are_possible_[sum] && are_sums[sum];
    }
    /// Other than 0 and the whole.
    size_t count() const { return std::ranges::count(are_possible_, true) - 2; }

private:
    std::vector<bool> are_possible_;
};

}  // namespace jordan
