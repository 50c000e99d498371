#include "core/factoring/subset_sums.hpp"

#include <algorithm>
#include <vector>

#include "core/base/stop.hpp"

namespace jordan {
namespace {

double binomial(size_t n, size_t k) {
    return k == 0 ? 1 : binomial(n - 1, k - 1) * static_cast<double>(n) / static_cast<double>(k);
}

/// Fills `places` in each way with rising places from `first` on, and calls visit(sum).
void for_subsets(std::span<const uint64_t> numbers, std::span<size_t> places, size_t first, uint64_t sum,
                 const auto& visit) {
    if (places.empty()) return visit(sum);
    for (size_t at = first; at + places.size() <= numbers.size(); ++at) {
        places[0] = at;
        for_subsets(numbers, places.subspan(1), at + 1, sum + numbers[at], visit);
    }
}

struct Half {
    uint64_t sum;
    /// Where its places are listed.
    size_t start;
};

}  // namespace

bool for_small_sums(std::span<const uint64_t> numbers, size_t size, uint64_t reach, double& budget,
                    const std::function<void(std::span<const size_t>)>& visit) {
    const size_t low = size / 2;
    budget -= binomial(numbers.size(), low) + binomial(numbers.size(), size - low);
    if (budget < 0) return false;
    std::vector<size_t> places(size);
    const std::span<size_t> first_half = std::span(places).first(low);
    std::vector<Half> halves;
    std::vector<uint32_t> listed;
    for_subsets(numbers.first(numbers.size() - (size - low)), first_half, 0, 0, [&](uint64_t sum) {
        halves.push_back({sum, listed.size()});
        listed.insert(listed.end(), first_half.begin(), first_half.end());
    });
    std::ranges::sort(halves, {}, &Half::sum);
    for_subsets(numbers, std::span(places).subspan(low), low, 0, [&](uint64_t sum) {
        const uint64_t least = -sum - reach;
        const size_t nearest = std::ranges::lower_bound(halves, least, {}, &Half::sum) - halves.begin();
        for (size_t k = 0; k < halves.size() && budget >= 0; ++k, --budget) {
            const Half& half = halves[(nearest + k) % halves.size()];
            if (half.sum - least > 2 * reach) break;
            if (low > 0 && listed[half.start + low - 1] >= places[low]) continue;
            throw_if_stopped();
            std::copy_n(listed.data() + half.start, low, places.begin());
            visit(places);
        }
    });
    return budget >= 0;
}

}  // namespace jordan
