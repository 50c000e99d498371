#include "core/graph/hull.hpp"

#include <algorithm>

namespace jordan {
namespace {

/// In the order in which they are met, without passing a vertex that `is_open` denies.
std::vector<uint32_t> reached(const RationalMatrix& matrix, std::span<const uint32_t> starts,
                              const auto& is_open) {
    std::vector<bool> is_seen(matrix.order());
    std::vector<uint32_t> found;
    const auto visit = [&](uint32_t vertex) {
        if (is_seen[vertex] || !is_open(vertex)) return;
        is_seen[vertex] = true;
        found.push_back(vertex);
    };
    std::ranges::for_each(starts, visit);
    for (size_t at = 0; at < found.size(); ++at) std::ranges::for_each(matrix.columns(found[at]), visit);
    return found;
}

/// For numbers below `limit`. Marking many is quicker than comparing them.
std::vector<uint32_t> sorted(std::vector<uint32_t> distinct, size_t limit) {
    if (32 * distinct.size() < limit) {
        std::ranges::sort(distinct);
        return distinct;
    }
    std::vector<uint8_t> is_there(limit);
    for (const uint32_t each : distinct) is_there[each] = 1;
    distinct.clear();
    for (uint32_t i = 0; i < limit; ++i) {
        if (is_there[i] != 0) distinct.push_back(i);
    }
    return distinct;
}

}  // namespace

std::vector<uint32_t> hull_of(const RationalMatrix& matrix, const Components& strong,
                              std::span<const uint32_t> homes) {
    // No arc goes to a later component, so one before the first home leads to none.
    std::vector<bool> is_kept(strong.size());
    uint32_t first = UINT32_MAX;
    for (const uint32_t home : homes) {
        is_kept[strong.part_of(home)] = true;
        first = std::min(first, strong.part_of(home));
    }
    std::vector<uint32_t> parts;
    for (const uint32_t vertex :
         reached(matrix, homes, [&](uint32_t each) { return strong.part_of(each) >= first; })) {
        if (strong[strong.part_of(vertex)].front() == vertex) parts.push_back(strong.part_of(vertex));
    }
    const auto leads_home = [&](uint32_t vertex) {
        return std::ranges::any_of(matrix.columns(vertex),
                                   [&](uint32_t head) { return is_kept[strong.part_of(head)]; });
    };
    std::vector<uint32_t> hull;
    for (const uint32_t part : sorted(std::move(parts), strong.size())) {
        if (!is_kept[part] && std::ranges::none_of(strong[part], leads_home)) continue;
        is_kept[part] = true;
        hull.insert(hull.end(), strong[part].begin(), strong[part].end());
    }
    return sorted(std::move(hull), matrix.order());
}

std::vector<uint32_t> reach_of(const RationalMatrix& matrix, std::span<const uint32_t> starts) {
    return sorted(reached(matrix, starts, [](uint32_t /*vertex*/) { return true; }), matrix.order());
}

}  // namespace jordan
