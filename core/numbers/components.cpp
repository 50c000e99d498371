#include "core/numbers/components.hpp"

#include <algorithm>
#include <limits>
#include <numeric>

namespace jordan {
namespace {

constexpr uint32_t unseen = std::numeric_limits<uint32_t>::max();

/// Groups the vertices by label, in the order of their least members.
Components grouped(const std::vector<uint32_t>& labels) {
    Components components;
    std::vector<uint32_t> place(labels.size(), unseen);
    for (uint32_t vertex = 0; vertex < labels.size(); ++vertex) {
        uint32_t& at = place[labels[vertex]];
        if (at == unseen) {
            at = components.size();
            components.emplace_back();
        }
        components[at].push_back(vertex);
    }
    return components;
}

}  // namespace

Components weak_components(const RationalMatrix& matrix) {
    std::vector<uint32_t> parent(matrix.order());
    std::iota(parent.begin(), parent.end(), 0);
    const auto root = [&](uint32_t vertex) {
        while (parent[vertex] != vertex) vertex = parent[vertex] = parent[parent[vertex]];
        return vertex;
    };
    size_t count = matrix.order();
    for (uint32_t row = 0; row < matrix.order() && count > 1; ++row) {
        const uint32_t row_root = root(row);
        for (const uint32_t column : matrix.columns(row)) {
            count -= std::exchange(parent[root(column)], row_root) != row_root ? 1 : 0;
        }
    }
    for (uint32_t vertex = 0; vertex < matrix.order(); ++vertex) parent[vertex] = root(vertex);
    return grouped(parent);
}

// Tarjan's algorithm, with an explicit stack since a path may be as long as the order.
Components strong_components(const RationalMatrix& matrix) {
    const size_t n = matrix.order();
    std::vector<uint32_t> number(n, unseen);
    std::vector<uint32_t> lowest(n);
    std::vector<uint32_t> label(n, unseen);
    std::vector<uint32_t> next_arc(n);
    std::vector<uint32_t> path;
    std::vector<uint32_t> open;
    uint32_t visited = 0;
    const auto visit = [&](uint32_t vertex) {
        number[vertex] = lowest[vertex] = visited++;
        path.push_back(vertex);
        open.push_back(vertex);
    };
    for (uint32_t start = 0; start < n; ++start) {
        if (number[start] == unseen) visit(start);
        while (!path.empty()) {
            const uint32_t vertex = path.back();
            if (const auto arcs = matrix.columns(vertex); next_arc[vertex] < arcs.size()) {
                const uint32_t head = arcs[next_arc[vertex]++];
                if (number[head] == unseen) {
                    visit(head);
                } else if (label[head] == unseen) {
                    lowest[vertex] = std::min(lowest[vertex], number[head]);
                }
                continue;
            }
            path.pop_back();
            if (!path.empty()) lowest[path.back()] = std::min(lowest[path.back()], lowest[vertex]);
            if (lowest[vertex] != number[vertex]) continue;
            for (; label[vertex] == unseen; open.pop_back()) label[open.back()] = vertex;
        }
    }
    return grouped(label);
}

}  // namespace jordan
