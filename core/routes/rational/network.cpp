#include "core/routes/rational/network.hpp"

#include "core/graph/symmetry.hpp"
#include "core/routes/exact/integer_pipeline.hpp"
#include "core/routes/proof/bounds.hpp"
#include "core/routes/rational/decompose.hpp"
#include "core/routes/rational/periodic.hpp"
#include "core/routes/rational/prices.hpp"
#include "core/routes/small/small.hpp"
#include "core/routes/sparse/blocks.hpp"
#include "core/routes/sparse/characteristic.hpp"
#include "core/routes/sparse/replay.hpp"

namespace jordan {
namespace {

/// One check of it gives the blocks of all factors.
Claims claims_by_minimal_polynomial(const RationalMatrix& component, const Wants& wants,
                                    SequenceOutcome known, const Tuning& tuning, Tasks& tasks) {
    const auto is_open = [&](const Polynomial& factor) {
        return wants(factor) && std::ranges::find(known.proven, factor, &Claim::factor) == known.proven.end();
    };
    Claims claims = dense_claims(component, is_open, known.factors, tuning, tasks);
    for (Claim& proven : known.proven)
        *std::ranges::find(claims, proven.factor, &Claim::factor) = std::move(proven);
    return claims;
}

}  // namespace

Polynomial Network::factor_of_loop(Rational entry) const {
    return Polynomial(std::array{(-entry).numerator, std::move(entry.denominator)});
}

Claims Network::claims_of_component(const RationalMatrix& component, const Wants& wants) const {
    if (choose_route(component, tuning_) == Route::small) {
        if (std::optional<Claims> claims = solve_small(component, tasks_)) return std::move(*claims);
    }
    if (std::optional<Claims> claims = claims_by_period(component, wants, tuning_, tasks_))
        return std::move(*claims);
    if (const size_t sequences = affordable_sequences(component, tuning_); sequences > 0) {
        SequenceOutcome outcome =
            claims_by_sequences(with_smaller_bounds(component), sequences, tuning_, tasks_);
        if (outcome.claims) return std::move(*outcome.claims);
        if (!outcome.factors.empty())
            return claims_by_minimal_polynomial(component, wants, std::move(outcome), tuning_, tasks_);
    }
    return dense_claims(component, wants_none, {}, tuning_, tasks_);
}

std::optional<Partition> Network::blocks_in(const RationalMatrix& piece, const Polynomial& factor,
                                            std::optional<size_t> multiplicity) const {
    if (multiplicity && is_symmetrizable(piece)) return Partition(*multiplicity, 1);
    if (!suits_matching(piece, factor.degree(), tuning_)) return std::nullopt;
    std::optional<Partition> sizes = sparse_blocks(piece, factor, multiplicity, tuning_, tasks_);
    if (sizes || !suits_replay(piece, factor, tuning_)) return sizes;
    return replayed_blocks(piece, factor, multiplicity, tuning_, tasks_);
}

Claims Network::dense_blocks(const RationalMatrix& piece, const Wants& wants) const {
    tuning_.note(Detour::dense_blocks);
    Claims claims = dense_claims(piece, wants, {}, tuning_, tasks_);
    // Very long entries leave the sizes to the pipeline over Q.
    Request request;
    request.tuning = tuning_;
    run_integer_pipeline(piece, request, nullptr, wants, claims, tasks_);
    return claims;
}

}  // namespace jordan
