// The chains found so far: the paper's matrices W and S_l, with W = f(A)^(l-1) S_l.
#pragma once

#include <map>

#include "core/krylov/generating_set.hpp"

namespace jordan {

template <Space S>
class ChainSpan {
public:
    using Block = typename S::Block;

    explicit ChainSpan(const Primary<S>& primary)
        : primary_(primary), witnesses_(primary.space.empty_span()) {}

    /// Makes a generator the head of a new chain, unless its witness lies in W. No chain is shorter so far.
    bool start_chain(size_t rank, const Generators<Block>& generators, size_t row) {
        Block witness = slice(generators.witnesses, row, row + 1);
        if (witnesses_.insert(witness) == 0) return false;
        if (const size_t more = primary_.degree() - 1; more > 0) {
            // Modulo p, f may split, and the witness may be new at some of its roots only.
            const Block rest = krylov_rows(primary_.space, primary_.space.times_a(witness), more);
            if (witnesses_.insert(rest) < more) throw UnluckyPrime();
        }
        heads_at(rank).append(generators.vectors, row);
        heads_.erase(heads_.begin(), heads_.find(rank));
        sources_rank_ = 0;
        return true;
    }

    /// For generators whose witnesses lie in W: what is left of them by S_l, which has a lower rank.
    Block reduce(size_t rank, const Generators<Block>& generators, std::span<const size_t> rows) {
        if (sources_rank_ != rank) sources_ = krylov_rows(primary_.space, heads_at(rank), primary_.degree());
        sources_rank_ = rank;
        return witnesses_.cancel(select(generators.vectors, rows), select(generators.witnesses, rows),
                                 sources_);
    }

private:
    /// The vector of this rank in each chain, from the nearest higher rank that is known.
    Block& heads_at(size_t rank) {
        const auto known = heads_.lower_bound(rank);
        if (known == heads_.end()) return heads_[rank];
        if (known->first == rank) return known->second;
        Block lowered = primary_.times_f(known->second);
        for (size_t at = known->first - 1; at > rank; --at) lowered = primary_.times_f(lowered);
        return heads_[rank] = std::move(lowered);
    }

    Primary<S> primary_;
    typename S::Span witnesses_;
    std::map<size_t, Block> heads_;
    Block sources_;
    size_t sources_rank_ = 0;
};

}  // namespace jordan
