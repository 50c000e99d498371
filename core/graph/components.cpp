#include "core/graph/components.hpp"

#include <algorithm>
#include <limits>
#include <numeric>

namespace jordan {
namespace {

constexpr uint32_t unseen = std::numeric_limits<uint32_t>::max();

}  // namespace

Components::Components(std::vector<uint32_t> labels, size_t count)
    : labels_(std::move(labels)), starts_(count + 2), members_(labels_.size()) {
    for (const uint32_t label : labels_) ++starts_[label + 2];
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    for (uint32_t vertex = 0; vertex < labels_.size(); ++vertex)
        members_[starts_[labels_[vertex] + 1]++] = vertex;
    starts_.pop_back();
}

size_t Components::largest() const {
    size_t most = 0;
    for (size_t part = 0; part < size(); ++part) most = std::max(most, (*this)[part].size());
    return most;
}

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
    std::vector<uint32_t> labels(matrix.order(), unseen);
    uint32_t used = 0;
    for (uint32_t vertex = 0; vertex < matrix.order(); ++vertex) {
        uint32_t& label = labels[root(vertex)];
        if (label == unseen) label = used++;
        labels[vertex] = label;
    }
    return {std::move(labels), used};
}

// Tarjan's algorithm, with an explicit stack since a path may be as long as the order.
Components strong_components(std::span<const size_t> starts, std::span<const uint32_t> heads) {
    const size_t n = starts.size() - 1;
    std::vector<uint32_t> number(n, unseen);
    std::vector<uint32_t> lowest(n);
    std::vector<uint32_t> label(n, unseen);
    std::vector<size_t> next_arc(starts.begin(), starts.end());
    std::vector<uint32_t> path;
    std::vector<uint32_t> open;
    uint32_t visited = 0;
    uint32_t found = 0;
    const auto visit = [&](uint32_t vertex) {
        number[vertex] = lowest[vertex] = visited++;
        path.push_back(vertex);
        open.push_back(vertex);
    };
    for (uint32_t start = 0; start < n; ++start) {
        if (number[start] == unseen) visit(start);
        while (!path.empty()) {
            const uint32_t vertex = path.back();
            // Once all are seen, no arc can do better than one to the root. That spares a dense matrix most
            // of its entries.
            if (next_arc[vertex] < starts[vertex + 1] && (visited < n || lowest[vertex] > number[start])) {
                const uint32_t head = heads[next_arc[vertex]++];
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
            for (; label[vertex] == unseen; open.pop_back()) label[open.back()] = found;
            ++found;
        }
    }
    return {std::move(label), found};
}

}  // namespace jordan
