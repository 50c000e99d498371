// The subsets of some numbers modulo 2^64 whose sums are near to 0, by meeting in the middle: the sums of the
// first halves are sorted, and each second half looks up those that would cancel it.
#pragma once

#include <cstdint>
#include <functional>
#include <span>

namespace jordan {

/// Calls `visit` on the places, rising, of each subset of this size whose sum is within `reach` of 0. Each
/// half and each match costs one of the budget, and `visit` may take more. False if that runs out before the
/// end.
bool for_small_sums(std::span<const uint64_t> numbers, size_t size, uint64_t reach, double& budget,
                    const std::function<void(std::span<const size_t>)>& visit);

}  // namespace jordan
