// Jordan-Krylov elimination: the paper's JordanBlocksMain, JordanBlocksLoop and JordanKrylovElim.
// docs/method.md lists where this departs from the printed pseudo-code, and why.
#pragma once

#include "core/krylov/chain_span.hpp"
#include "core/krylov/variant.hpp"

namespace jordan {

template <class Block>
struct Eliminated {
    Partition sizes;
    /// Row i has rank sizes[i]. It is a whole Jordan-Krylov basis unless the elimination stopped early.
    std::vector<Block> heads;
    /// How many times a generator was held against the chains.
    size_t reductions = 0;
};

template <Space S>
class JordanKrylovElimination {
public:
    using Block = typename S::Block;

    JordanKrylovElimination(const Primary<S>& primary, ExtendedSet<Block> generators, size_t multiplicity,
                            const Variant& variant, Tasks& tasks)
        : primary_(primary),
          chains_(primary),
          generators_(std::move(generators)),
          undetermined_(multiplicity),
          variant_(variant),
          tasks_(tasks) {}

    /// JordanBlocksMain, after its first exits. A full elimination may find less than the multiplicity; the
    /// caller judges that.
    Eliminated<Block> jordan_blocks_main() && {
        const size_t highest = generators_.highest_rank();
        if (!variant_.stop_early) {
            for (size_t rank = highest; rank > 0 && !is_decided(); --rank) jordan_krylov_elim(rank);
            return std::move(found_);
        }
        // Over Q the first witness is not zero, but the prime that picks the pivots may say so.
        if (highest == 0 || !start_chain(highest, generators_.at(highest), 0)) throw UnluckyPrime();
        jordan_blocks_loop(highest);
        found_.sizes.insert(found_.sizes.end(), undetermined_, 1);
        return std::move(found_);
    }

private:
    bool is_decided() const { return undetermined_ <= (variant_.stop_early ? 1 : 0); }

    /// JordanBlocksMain has taken the first generator of the highest rank.
    size_t first_open_row(size_t rank) const {
        return variant_.stop_early && rank == generators_.highest_rank() ? 1 : 0;
    }

    bool start_chain(size_t rank, const Generators<Block>& generators, size_t row) {
        ++found_.reductions;
        if (!chains_.start_chain(rank, generators, row)) return false;
        if (rank > undetermined_) throw UnluckyPrime();
        found_.sizes.push_back(rank);
        undetermined_ -= rank;
        found_.heads.push_back(slice(generators.vectors, row, row + 1));
        return true;
    }

    /// JordanBlocksLoop. No block exceeds the undetermined multiplicity, so it jumps to that rank, where one
    /// block would settle everything. If there is none yet, the ranks passed over are worked through.
    void jordan_blocks_loop(size_t unfinished) {
        for (size_t rank = std::min(unfinished, undetermined_); rank > 1;
             rank = std::min(unfinished, undetermined_)) {
            if (rank < unfinished) jordan_krylov_elim(rank);
            if (rank < unfinished && !is_decided()) send_one_down(unfinished, rank);
            for (; unfinished >= rank && !is_decided(); --unfinished) jordan_krylov_elim(unfinished);
        }
    }

    /// Not in the paper. The jump fails where all generators have a higher rank, as they do in a dense
    /// matrix.
    /// So one of them is reduced all the way down before the others are touched.
    void send_one_down(size_t rank, size_t target) {
        ExtendedSet<Block> falling;
        const Generators<Block>& all = generators_.at(rank);
        if (all.vectors.rows() <= first_open_row(rank)) return;
        const size_t last = all.vectors.rows() - 1;
        falling.at(rank) = {slice(all.vectors, last, last + 1), slice(all.witnesses, last, last + 1)};
        for (; rank >= target; --rank) {
            const Generators<Block> one = falling.take(rank);
            if (one.vectors.rows() == 0) continue;
            if (start_chain(rank, one, 0) || rank == target) return;
            extend(primary_, chains_.reduce(rank, one, std::array<size_t, 1>{0}), rank - 1, falling);
        }
    }

    /// JordanKrylovElim. A generator whose witness is new starts a block; the others move to a lower rank.
    void jordan_krylov_elim(size_t rank) {
        if (variant_.preprocess && rank < generators_.highest_rank()) preprocess(rank);
        const Generators<Block> generators = generators_.take(rank);
        std::vector<size_t> dependent;
        const auto lower_dependent = [&] {
            if (!dependent.empty() && rank > 1)
                extend(primary_, chains_.reduce(rank, generators, dependent), rank - 1, generators_);
            dependent.clear();
        };
        for (size_t row = first_open_row(rank); row < generators.vectors.rows(); ++row) {
            if (!start_chain(rank, generators, row)) dependent.push_back(row);
            if (is_decided()) return;
            if (!variant_.whole_rank) lower_dependent();
        }
        lower_dependent();
    }

    void preprocess(size_t rank) {
        if constexpr (requires(Block block) { primary_.space.column_reduced(block); }) {
            const PhaseScope phase(tasks_, Phase::preprocessing);
            extend(primary_, primary_.space.column_reduced(generators_.take(rank).vectors), rank,
                   generators_);
        }
    }

    Primary<S> primary_;
    ChainSpan<S> chains_;
    ExtendedSet<Block> generators_;
    size_t undetermined_;
    Variant variant_;
    Tasks& tasks_;

    Eliminated<Block> found_;
};

template <Space S>
Eliminated<typename S::Block> eliminate(const Primary<S>& primary, ExtendedSet<typename S::Block> generators,
                                        size_t multiplicity, const Variant& variant, Tasks& tasks) {
    return JordanKrylovElimination<S>(primary, std::move(generators), multiplicity, variant, tasks)
        .jordan_blocks_main();
}

}  // namespace jordan
