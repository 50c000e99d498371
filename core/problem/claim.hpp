// What is claimed of the blocks of one factor, and which proof has shown it. docs/proofs.md has them by
// these names.
#pragma once

#include <algorithm>
#include <functional>

#include "core/krylov/space.hpp"
#include "core/numbers/integer_rows.hpp"
#include "core/numbers/polynomial.hpp"

namespace jordan {

enum class Proof { none, one_block, largest_block, witnesses, many_primes, matching, symmetry };

struct Claim {
    Polynomial factor;
    size_t multiplicity = 0;
    /// The true sizes dominate these. Empty if they were not asked for.
    Partition sizes;
    Proof proof = Proof::none;
    bool wanted = true;
    /// From the sparse route: a vertex of each strong component that may have this factor.
    std::vector<uint32_t> homes{};
    /// If it is asked for: a primitive vector of rank sizes[i] in row i.
    IntegerRows basis{};

    bool is_open() const { return wanted && proof == Proof::none; }
};
using Claims = std::vector<Claim>;

/// Says which factors need their sizes.
using Wants = std::function<bool(const Polynomial&)>;

inline bool wants_none(const Polynomial& /*factor*/) {
    return false;
}

inline bool any_repeated(const Factorization& factors, const Wants& wants) {
    return std::ranges::any_of(factors,
                               [&](const Power& each) { return each.exponent > 1 && wants(each.base); });
}

/// Claims that say nothing of the sizes of repeated factors.
inline Claims claims_without_sizes(Factorization factors) {
    Claims claims;
    claims.reserve(factors.size());
    for (Power& each : factors) {
        claims.push_back({std::move(each.base), each.exponent, {}, Proof::none, false});
        if (each.exponent > 1) continue;
        claims.back().sizes = {1};
        claims.back().proof = Proof::one_block;
    }
    return claims;
}

/// The least j such that the sizes from the j-th on are (s, ..., s, r), the greatest that s allows. If the
/// j largest true blocks sum to no more than the j largest of these, for all j up to it, all are equal.
inline size_t deciding_blocks(const Partition& sizes) {
    size_t count = sizes.size() > 1 ? sizes.size() - 1 : 1;
    while (count > 1 && sizes[count - 2] == sizes[count - 1]) --count;
    return count;
}

}  // namespace jordan
