// The paper's JordanBlocks, over any arithmetic: annihilators, the first exits, generating sets, and the
// elimination. Every route that runs the paper's steps runs them from here.
#pragma once

#include <map>
#include <mutex>
#include <optional>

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
    std::vector<Block> sets(wanted.size());
    if (vectors.rows() <= vectors_in_a_task) {
        KrylovGeneratingSets<S>(space, exponents, wanted, tasks)
            .for_each(vectors, [&](size_t factor, Block set) { sets[factor] = std::move(set); });
        return sets;
    }
    // A vector whose annihilator lacks f gives nothing. `places` says where the others go.
    std::vector<std::vector<size_t>> places(wanted.size());
    for (size_t factor = 0; factor < wanted.size(); ++factor) {
        if (!wanted[factor]) continue;
        size_t count = 0;
        for (const auto& row : exponents) places[factor].push_back(row[factor] > 0 ? count++ : 0);
        sets[factor] = rows_like(vectors, count);
    }
    tasks.for_ranges(vectors.rows(), vectors_in_a_task, [&](size_t begin, size_t end) {
        KrylovGeneratingSets<S>(space, std::span(exponents).subspan(begin, end - begin), wanted, tasks)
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
    Set all;
    if (vectors.rows() <= vectors_in_a_task) {
        extend(primary, vectors, rank_bound, all);
        return all;
    }
    std::map<size_t, Set> parts;
    std::mutex guard;
    tasks.for_ranges(vectors.rows(), vectors_in_a_task, [&](size_t begin, size_t end) {
        Set part;
        extend(primary, slice(vectors, begin, end), rank_bound, part);
        const std::lock_guard lock(guard);
        parts[begin] = std::move(part);
    });
    all = std::move(parts.extract(0).mapped());
    for (auto& [begin, part] : parts) all.add(std::move(part));
    return all;
}

/// What is known of each factor, and which need their blocks.
struct Goals {
    std::vector<size_t> multiplicities;
    /// No block is larger.
    std::vector<size_t> bounds;
    std::vector<bool> wanted;

    void add(size_t multiplicity, size_t bound, bool is_wanted) {
        multiplicities.push_back(multiplicity);
        bounds.push_back(bound);
        wanted.push_back(is_wanted);
    }
};

template <class Block>
struct JordanBlocks {
    Exponents annihilators;
    /// Empty for a factor that is not wanted.
    std::vector<Eliminated<Block>> factors;
};

/// The first exits of JordanBlocksMain: the sizes, if the largest leaves no choice. The annihilators give the
/// largest block, so no generator is needed.
inline std::optional<Partition> forced_sizes(const Exponents& annihilators, size_t factor,
                                             size_t multiplicity) {
    size_t largest = 1;
    for (const std::vector<size_t>& row : annihilators) largest = std::max(largest, row[factor]);
    if (largest > 1 && multiplicity > largest + 1) return std::nullopt;
    Partition sizes(1 + multiplicity - largest, 1);
    sizes.front() = largest;
    return sizes;
}

/// The Krylov spaces of `vectors` add up to the whole space. May throw UnluckyPrime.
template <Space S>
JordanBlocks<typename S::Block> jordan_blocks(const S& space, const typename S::Block& vectors, Goals goals,
                                              const Variant& variant, Tasks& tasks) {
    using Block = typename S::Block;
    JordanBlocks<Block> found{{}, std::vector<Eliminated<Block>>(goals.wanted.size())};
    found.annihilators = minimal_annihilators(space, vectors, goals.bounds, variant.annihilation, tasks);
    for (size_t i = 0; i < found.factors.size() && variant.stop_early; ++i) {
        if (!goals.wanted[i]) continue;
        if (std::optional<Partition> sizes = forced_sizes(found.annihilators, i, goals.multiplicities[i])) {
            found.factors[i].sizes = std::move(*sizes);
            goals.wanted[i] = false;
        }
    }
    std::vector<Block> sets = generating_sets(space, vectors, found.annihilators, goals.wanted, tasks);
    const PhaseScope phase(tasks, Phase::elimination);
    const auto finish = [&](size_t i) {
        if (!goals.wanted[i]) return;
        // Over Q, vectors are kept short.
        if constexpr (requires { space.remove_contents(sets[i]); }) space.remove_contents(sets[i]);
        if constexpr (requires { space.column_reduced(sets[i]); }) {
            if (variant.preprocess) {
                const PhaseScope preprocessing(tasks, Phase::preprocessing);
                sets[i] = space.column_reduced(sets[i]);
            }
        }
        const Primary<S> primary{space, i};
        found.factors[i] =
            eliminate(primary, extended_set(primary, std::exchange(sets[i], {}), goals.bounds[i], tasks),
                      goals.multiplicities[i], variant, tasks);
    };
    tasks.for_each(sets.size(), std::cref(finish));
    return found;
}

}  // namespace jordan
