// Sparse graphs of some plain kinds, with their vertices in random order.

#include <map>
#include <numeric>

#include "tools/planted/planted.hpp"

namespace jordan {
namespace {

using Arcs = std::vector<std::pair<uint32_t, uint32_t>>;

constexpr uint32_t nowhere = UINT32_MAX;

Arcs arcs_of(std::string_view kind, uint32_t n, Random& random) {
    const auto below = [&](uint32_t limit) { return static_cast<uint32_t>(random.next() % limit); };
    Arcs arcs;
    for (uint32_t i = 0; i < n; ++i) {
        if (kind == "star") {
            arcs.emplace_back(i, 0);
        } else if (kind == "mapping") {
            arcs.emplace_back(i, below(n));
        } else if (kind == "debruijn") {
            for (const uint32_t bit : {0, 1}) arcs.emplace_back(i, (2 * i + bit) % n);
        } else if (i > 0) {
            for (int k = 0; k < (kind == "dag" ? 3 : 1); ++k)
                arcs.emplace_back(kind == "path" ? i - 1 : below(i), i);
            if (kind == "tree") arcs.emplace_back(i, uint32_t{arcs.back().first});
        }
    }
    std::ranges::sort(arcs);
    arcs.erase(std::unique(arcs.begin(), arcs.end()), arcs.end());
    return arcs;
}

/// For a map that takes each vertex to its `next`, or nowhere. Where chains meet, the longest goes on and the
/// others end, as blocks at 0. What is left are cycles, and one of length l has the polynomial x^l - 1.
Structure structure_of_map(std::vector<uint32_t> next) {
    std::map<Polynomial, Partition, decltype(&precedes)> blocks(precedes);
    std::vector<uint32_t> arrivals(next.size());
    for (const uint32_t head : next) {
        if (head != nowhere) ++arrivals[head];
    }
    std::vector<uint32_t> ready;
    for (uint32_t vertex = 0; vertex < next.size(); ++vertex) {
        if (arrivals[vertex] == 0) ready.push_back(vertex);
    }
    Partition at_zero;
    std::vector<size_t> longest(next.size());
    for (size_t at = 0; at < ready.size(); ++at) {
        size_t length = std::exchange(longest[ready[at]], 0) + 1;
        if (const uint32_t head = std::exchange(next[ready[at]], nowhere); head != nowhere) {
            if (length > longest[head]) std::swap(length, longest[head]);
            if (--arrivals[head] == 0) ready.push_back(head);
        }
        if (length > 0) at_zero.push_back(length);
    }
    std::ranges::copy_if(longest, std::back_inserter(at_zero), [](size_t length) { return length > 0; });
    if (!at_zero.empty()) blocks[{0, 1}] = std::move(at_zero);
    for (uint32_t start = 0; start < next.size(); ++start) {
        size_t length = 0;
        for (uint32_t vertex = start; next[vertex] != nowhere; ++length)
            vertex = std::exchange(next[vertex], nowhere);
        for (size_t divisor = 1; divisor <= length; ++divisor) {
            if (length % divisor != 0) continue;
            Polynomial factor;
            fmpz_poly_cyclotomic(factor, divisor);
            blocks[std::move(factor)].push_back(1);
        }
    }
    std::vector<FactorStructure> factors;
    for (auto& [factor, sizes] : blocks)
        factors.push_back({FieldPolynomial::of(factor), 0, std::move(sizes)});
    return structure_with(rationals(), std::move(factors));
}

}  // namespace

Generated plant_network(std::string_view kind, size_t order, Random& random) {
    std::vector<uint32_t> names(order);
    std::iota(names.begin(), names.end(), 0);
    for (size_t i = order; i > 1; --i) std::swap(names[i - 1], names[random.next() % i]);
    const Arcs arcs = arcs_of(kind, order, random);
    std::vector<Entry> entries;
    for (const auto& [tail, head] : arcs) entries.push_back({names[tail], names[head], {1}});
    Generated network{{order, std::move(entries)}, std::nullopt};
    if (kind == "debruijn" || kind == "dag" || kind == "tree") return network;
    // The transpose has the same blocks.
    std::vector<uint32_t> next(order, nowhere);
    for (const auto& [tail, head] : arcs) {
        if (kind == "outtree") {
            next[head] = tail;
        } else {
            next[tail] = head;
        }
    }
    network.truth = structure_of_map(std::move(next));
    return network;
}

}  // namespace jordan
