// The paper's KrylovGS and ExtendedKrylovGS: vectors whose Krylov spaces add up to ker f(A)^l, and
// their ranks.
#pragma once

#include <algorithm>
#include <utility>

#include "core/base/tasks.hpp"
#include "core/krylov/space.hpp"

namespace jordan {

/// For each vector, the exponent of each factor in a polynomial that annihilates it.
using Exponents = std::vector<std::vector<size_t>>;

/// Fewer vectors than this in a block waste the kernels; more leave cores idle.
inline constexpr size_t vectors_in_a_task = 16;

/// Applies to each row the powers of the factors [first, end) that its exponents name.
template <Space S>
typename S::Block apply_powers(const S& space, typename S::Block block,
                               std::span<const std::vector<size_t>> exponents, size_t first, size_t end) {
    std::vector<size_t> rows;
    for (size_t factor = first; factor < end; ++factor) {
        for (size_t power = 1;; ++power) {
            rows.clear();
            for (size_t i = 0; i < block.rows(); ++i) {
                if (exponents[i][factor] >= power && !block.is_zero(i)) rows.push_back(i);
            }
            if (rows.empty()) break;
            if (rows.size() == block.rows()) {
                block = space.times_factor(factor, block);
                continue;
            }
            const auto images = space.times_factor(factor, select(block, rows));
            for (size_t i = 0; i < rows.size(); ++i) block.assign(rows[i], images, i);
        }
    }
    return block;
}

/// KrylovGS, for all wanted factors at once. Where a row e has the annihilator f^l g, the set for f holds
/// g(A) e. Halving the list of q factors shares the work: deg(f^l g) log q products with A a row.
template <Space S>
class KrylovGeneratingSets {
public:
    using Block = typename S::Block;

    KrylovGeneratingSets(const S& space, std::span<const std::vector<size_t>> exponents,
                         const std::vector<bool>& wanted, Tasks& tasks)
        : space_(space), exponents_(exponents), wanted_(wanted), tasks_(tasks) {}

    /// Calls visit(factor, set), perhaps for several factors at once.
    void for_each(Block vectors, const auto& visit) const {
        if (any_wanted(0, wanted_.size())) descend(std::move(vectors), 0, wanted_.size(), visit);
    }

private:
    bool any_wanted(size_t first, size_t end) const {
        while (first < end && !wanted_[first]) ++first;
        return first < end;
    }

    void descend(Block block, size_t first, size_t end, const auto& visit) const {
        if (end - first == 1) return visit(first, std::move(block));
        const std::array cuts{first, (first + end) / 2, end};
        const auto take_half = [&](size_t half, Block own) {
            descend(apply_powers(space_, std::move(own), exponents_, cuts[1 - half], cuts[2 - half]),
                    cuts[half], cuts[half + 1], visit);
        };
        if (!any_wanted(cuts[0], cuts[1])) return take_half(1, std::move(block));
        if (!any_wanted(cuts[1], cuts[2])) return take_half(0, std::move(block));
        tasks_.for_each(2, [&](size_t half) { take_half(half, block); });
    }

    const S& space_;
    std::span<const std::vector<size_t>> exponents_;
    const std::vector<bool>& wanted_;
    Tasks& tasks_;
};

/// Generators v of one rank l, with their witnesses f(A)^(l-1) v, which lie in ker f(A).
template <class Block>
struct Generators {
    Block vectors;
    Block witnesses;
};

/// An extended Krylov generating set: the generators by rank.
template <class Block>
class ExtendedSet {
public:
    size_t highest_rank() const { return by_rank_.size(); }

    Generators<Block>& at(size_t rank) {
        if (by_rank_.size() < rank) by_rank_.resize(rank);
        return by_rank_[rank - 1];
    }

    void add(ExtendedSet other) {
        for (size_t rank = other.highest_rank(); rank > 0; --rank) {
            const Generators<Block> more = other.take(rank);
            for (size_t i = 0; i < more.vectors.rows(); ++i) {
                at(rank).vectors.append(more.vectors, i);
                at(rank).witnesses.append(more.witnesses, i);
            }
        }
    }

    Generators<Block> take(size_t rank) { return std::exchange(by_rank_[rank - 1], {}); }

private:
    std::vector<Generators<Block>> by_rank_;
};

/// Applies f(A) until all is zero. For each non-zero row it calls found(rank, row, images, i), where row i
/// of `images` is the last image that is not zero.
template <Space S, class Found>
void find_ranks(const Primary<S>& primary, const typename S::Block& vectors, size_t rank_bound,
                Found&& found) {
    std::vector<size_t> alive;
    alive.reserve(vectors.rows());
    for (size_t i = 0; i < vectors.rows(); ++i) {
        if (!vectors.is_zero(i)) alive.push_back(i);
    }
    auto images = select(vectors, alive);
    std::vector<size_t> survivors;
    survivors.reserve(alive.size());
    for (size_t rank = 1; !alive.empty(); ++rank) {
        if (rank > rank_bound) throw UnluckyPrime();
        auto next = primary.times_f(images);
        survivors.clear();
        for (size_t i = 0; i < alive.size(); ++i) {
            if (next.is_zero(i)) {
                found(rank, alive[i], images, i);
            } else {
                alive[survivors.size()] = alive[i];
                survivors.push_back(i);
            }
        }
        images = survivors.size() == alive.size() ? std::move(next) : select(next, survivors);
        alive.resize(survivors.size());
    }
}

/// ExtendedKrylovGS: files each vector under its rank, which is at most `rank_bound`, with its witness.
template <Space S>
void extend(const Primary<S>& primary, const typename S::Block& vectors, size_t rank_bound,
            ExtendedSet<typename S::Block>& set) {
    find_ranks(primary, vectors, rank_bound,
               [&](size_t rank, size_t row, const auto& witnesses, size_t witness) {
                   set.at(rank).vectors.append(vectors, row);
                   set.at(rank).witnesses.append(witnesses, witness);
               });
}

}  // namespace jordan
