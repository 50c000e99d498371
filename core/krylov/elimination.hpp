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

    JordanKrylovElimination(const Primary<S>& primary, typename S::Span empty, ExtendedSet<Block> generators,
                            size_t multiplicity, const Variant& variant, Tasks& tasks)
        : primary_(primary),
          chains_(primary, std::move(empty)),
          generators_(std::move(generators)),
          undetermined_(multiplicity),
          variant_(variant),
          tasks_(tasks) {}

    /// JordanBlocksMain. A full elimination may find less than the multiplicity; the caller judges that.
    Eliminated<Block> jordan_blocks_main() && {
        const size_t highest = generators_.highest_rank();
        if (!variant_.stop_early) {
            for (size_t rank = highest; rank > 0 && !is_decided(); --rank) jordan_krylov_elim(rank);
            return std::move(found_);
        }
        if (highest == 1 || undetermined_ - highest <= 1) {
            count_block(highest);
        } else {
            start_chain(highest, generators_.at(highest), 0);
            first_is_taken_ = true;
            jordan_blocks_loop(highest);
        }
        found_.sizes.insert(found_.sizes.end(), undetermined_, 1);
        return std::move(found_);
    }

private:
    bool is_decided() const { return undetermined_ <= (variant_.stop_early ? 1 : 0); }

    void count_block(size_t rank) {
        if (rank > undetermined_) throw UnluckyPrime();
        found_.sizes.push_back(rank);
        undetermined_ -= rank;
    }

    bool start_chain(size_t rank, const Generators<Block>& generators, size_t row) {
        ++found_.reductions;
        if (!chains_.start_chain(rank, generators, row)) return false;
        count_block(rank);
        found_.heads.push_back(slice(generators.vectors, row, row + 1));
        return true;
    }

    /// JordanBlocksLoop. No block exceeds the undetermined multiplicity, so it jumps to that rank, where one
    /// block would settle everything. If there is none yet, the ranks passed over are worked through.
    void jordan_blocks_loop(size_t unfinished) {
        for (size_t rank = std::min(unfinished, undetermined_); rank > 1;
             rank = std::min(unfinished, undetermined_)) {
            if (rank < unfinished) jordan_krylov_elim(rank);
            for (; unfinished >= rank && !is_decided(); --unfinished) jordan_krylov_elim(unfinished);
        }
    }

    /// JordanKrylovElim. A generator whose witness is new starts a block; the others move to a lower rank.
    void jordan_krylov_elim(size_t rank) {
        const bool is_highest = rank == generators_.highest_rank();
        if (variant_.preprocess && !is_highest) preprocess(rank);
        const Generators<Block> generators = generators_.take(rank);
        std::vector<size_t> dependent;
        const auto lower_dependent = [&] {
            if (!dependent.empty() && rank > 1)
                extend(primary_, chains_.reduce(rank, generators, dependent), rank - 1, generators_);
            dependent.clear();
        };
        for (size_t row = is_highest && first_is_taken_ ? 1 : 0; row < generators.vectors.rows(); ++row) {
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
    bool first_is_taken_ = false;
    Eliminated<Block> found_;
};

template <Space S>
Eliminated<typename S::Block> eliminate(const Primary<S>& primary, typename S::Span empty,
                                        ExtendedSet<typename S::Block> generators, size_t multiplicity,
                                        const Variant& variant, Tasks& tasks) {
    return JordanKrylovElimination<S>(primary, std::move(empty), std::move(generators), multiplicity, variant,
                                      tasks)
        .jordan_blocks_main();
}

}  // namespace jordan
