// The first half of the paper's JordanBlocks: from vectors that generate the space and their annihilators
// to an extended Krylov generating set for each factor.
#pragma once

#include <map>
#include <mutex>

#include "core/krylov/annihilators.hpp"
#include "core/krylov/elimination.hpp"

namespace jordan {

/// A Krylov generating set for each wanted factor, a task for each block of vectors.
template <Space S>
std::vector<typename S::Block> generating_sets(const S& space, const typename S::Block& vectors,
                                               const Exponents& exponents, const std::vector<bool>& wanted,
                                               Tasks& tasks) {
    using Block = typename S::Block;
    const PhaseScope phase(tasks, Phase::generators);
    // A vector whose annihilator lacks f gives nothing. `places` says where the others go.
    std::vector<Block> sets(wanted.size());
    std::vector<std::vector<size_t>> places(wanted.size());
    for (size_t factor = 0; factor < wanted.size(); ++factor) {
        if (!wanted[factor]) continue;
        size_t count = 0;
        for (const auto& row : exponents) places[factor].push_back(row[factor] > 0 ? count++ : 0);
        sets[factor] = Block(count, vectors.width());
    }
    tasks.for_ranges(vectors.rows(), vectors_in_a_task, [&](size_t begin, size_t end) {
        const Exponents own(exponents.data() + begin, exponents.data() + end);
        KrylovGeneratingSets<S>(space, own, wanted, tasks)
            .for_each(slice(vectors, begin, end), [&](size_t factor, const Block& set) {
                for (size_t row = begin; row < end; ++row) {
                    if (exponents[row][factor] > 0)
                        sets[factor].assign(places[factor][row], set, row - begin);
                }
            });
    });
    return sets;
}

/// ExtendedKrylovGS, a task for each block of vectors. The order of the generators is kept.
template <Space S>
ExtendedSet<typename S::Block> extended_set(const Primary<S>& primary, const typename S::Block& vectors,
                                            size_t rank_bound, Tasks& tasks) {
    using Set = ExtendedSet<typename S::Block>;
    const PhaseScope phase(tasks, Phase::generators);
    std::map<size_t, Set> parts;
    std::mutex guard;
    tasks.for_ranges(vectors.rows(), vectors_in_a_task, [&](size_t begin, size_t end) {
        Set part;
        extend(primary, slice(vectors, begin, end), rank_bound, part);
        const std::lock_guard lock(guard);
        parts[begin] = std::move(part);
    });
    Set all = std::move(parts.extract(0).mapped());
    for (auto& [begin, part] : parts) all.add(std::move(part));
    return all;
}

}  // namespace jordan
