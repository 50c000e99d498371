// The sizes of the Jordan blocks at one eigenvalue.
#pragma once

#include <utility>
#include <vector>

namespace jordan {

/// The largest first.
using Partition = std::vector<size_t>;

/// Each size, from the largest, and how many blocks have it.
inline std::vector<std::pair<size_t, size_t>> runs_of(const Partition& blocks) {
    std::vector<std::pair<size_t, size_t>> runs;
    for (const size_t size : blocks) {
        if (runs.empty() || runs.back().first != size) runs.emplace_back(size, 0);
        ++runs.back().second;
    }
    return runs;
}

}  // namespace jordan
