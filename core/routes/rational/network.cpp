#include "core/routes/rational/network.hpp"

#include <map>
#include <numeric>

#include "core/factoring/factor.hpp"
#include "core/graph/hull.hpp"
#include "core/graph/symmetry.hpp"
#include "core/routes/exact/integer_pipeline.hpp"
#include "core/routes/proof/bounds.hpp"
#include "core/routes/rational/decompose.hpp"
#include "core/routes/rational/prices.hpp"
#include "core/routes/small/small.hpp"
#include "core/routes/sparse/blocks.hpp"
#include "core/routes/sparse/characteristic.hpp"
#include "core/routes/sparse/replay.hpp"

namespace jordan {
namespace {

/// The factor of a vertex that is a strong component by itself.
Polynomial linear_factor(const RationalMatrix& matrix, uint32_t vertex) {
    const Integer* const entry = matrix.numerator_at(vertex, vertex);
    if (entry == nullptr) return {0, 1};
    Rational root = -Rational::reduced(*entry, matrix.denominator(vertex));
    return Polynomial(std::array{std::move(root.numerator), std::move(root.denominator)});
}

/// The rows and columns with these indices, with no copy if they are all.
class Submatrix {
public:
    Submatrix(const RationalMatrix& matrix, std::span<const uint32_t> indices) : whole_(matrix) {
        if (indices.size() < matrix.order()) part_ = matrix.principal_submatrix(indices);
    }
    const RationalMatrix& operator*() const { return part_ ? *part_ : whole_; }

private:
    const RationalMatrix& whole_;
    std::optional<RationalMatrix> part_;
};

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

Claims Network::claims_of_component(std::span<const uint32_t> vertices, const Wants& wants) const {
    const Submatrix own(matrix_, vertices);
    const RationalMatrix& component = *own;

    if (component.nonzeros() == component.order())
        return claims_without_sizes(factor(characteristic_of_cycle(component), tasks_));
    if (choose_route(component, tuning_) == Route::small) {
        if (std::optional<Claims> claims = solve_small(component, tasks_)) return std::move(*claims);
    }
    if (const size_t sequences = affordable_sequences(component, tuning_); sequences > 0) {
        SequenceOutcome outcome =
            claims_by_sequences(with_smaller_bounds(component), sequences, tuning_, tasks_);
        if (outcome.claims) return std::move(*outcome.claims);
        if (!outcome.factors.empty())
            return claims_by_minimal_polynomial(component, wants, std::move(outcome), tuning_, tasks_);
    }
    return dense_claims(component, wants_none, {}, tuning_, tasks_);
}

Claims Network::claims(const Wants& wants) const {
    std::vector<uint32_t> larger;
    std::map<Polynomial, std::vector<Home>, decltype(&precedes)> homes(precedes);
    std::vector<Home> at_zero;
    for (uint32_t part = 0; part < strong_.size(); ++part) {
        const uint32_t vertex = strong_[part].front();
        if (strong_[part].size() > 1) {
            larger.push_back(part);
        } else {
            const bool has_loop = matrix_.numerator_at(vertex, vertex) != nullptr;
            (has_loop ? homes[linear_factor(matrix_, vertex)] : at_zero).push_back({vertex, 1, {}});
        }
    }
    if (!at_zero.empty()) homes[{0, 1}] = std::move(at_zero);
    // The largest start first, so that they do not end alone.
    std::ranges::stable_sort(larger, std::greater{}, [&](uint32_t part) { return strong_[part].size(); });
    std::vector<Claims> parts(larger.size());
    tasks_.for_each(parts.size(),
                    [&](size_t i) { parts[i] = claims_of_component(strong_[larger[i]], wants); });
    for (size_t i = 0; i < parts.size(); ++i) {
        for (Claim& claim : parts[i])
            homes[std::move(claim.factor)].push_back(
                {strong_[larger[i]].front(), claim.multiplicity, std::move(claim.sizes)});
    }

    std::vector<decltype(homes)::const_pointer> factors;
    for (const auto& each : homes) factors.push_back(&each);
    std::vector<Pending> pending(factors.size());
    tasks_.for_each(pending.size(), [&](size_t i) {
        pending[i] = claim_in_hull(factors[i]->first, factors[i]->second, wants(factors[i]->first));
    });
    return finished(std::move(pending));
}

Claims Network::claims_of(const Polynomial& factor) const {
    const bool is_zero = factor == Polynomial{0, 1};
    std::vector<Home> homes;
    for (uint32_t part = 0; part < strong_.size(); ++part) {
        const uint32_t vertex = strong_[part].front();
        if (strong_[part].size() > 1) {
            if (strong_[part].size() >= factor.degree()) homes.push_back({vertex, std::nullopt, {}});
        } else if (matrix_.numerator_at(vertex, vertex) == nullptr
                       ? is_zero
                       : linear_factor(matrix_, vertex) == factor) {
            homes.push_back({vertex, 1, {}});
        }
    }
    if (homes.empty()) return {};
    Claims claims = finished({claim_in_hull(factor, homes, true)});
    return claims.front().multiplicity > 0 ? claims : Claims{};
}

Network::Pending Network::claim_in_hull(Polynomial factor, std::span<const Home> homes,
                                        bool is_wanted) const {
    Pending pending{{std::move(factor), 0, {}, Proof::none, is_wanted}, {}};
    Claim& claim = pending.claim;
    for (const Home& home : homes) {
        claim.homes.push_back(home.vertex);
        claim.multiplicity += home.multiplicity.value_or(0);
    }
    if (homes.size() == 1 && claim.multiplicity == 1) {
        claim.sizes = {1};
        claim.proof = Proof::one_block;
    }
    if (!claim.is_open()) return pending;

    // Blocks add up over the weak components of the hull, and many of those are a single home.
    const PhaseScope phase(tasks_, Phase::elimination);
    const std::vector<uint32_t> vertices = hull_of(matrix_, strong_, claim.homes);
    const Submatrix hull(matrix_, vertices);
    const Components pieces = weak_components(*hull);
    struct Piece {
        std::optional<size_t> multiplicity = 0;
        size_t homes = 0;
        const Home* last_home = nullptr;
    };
    std::vector<Piece> known(pieces.size());
    const Places places(vertices, matrix_.order());
    for (const Home& home : homes) {
        Piece& piece = known[pieces.part_of(places.of(home.vertex))];
        piece = {piece.multiplicity && home.multiplicity
                     ? std::optional(*piece.multiplicity + *home.multiplicity)
                     : std::nullopt,
                 piece.homes + 1, &home};
    }
    std::vector<uint32_t> open;
    for (uint32_t i = 0; i < pieces.size(); ++i) {
        if (known[i].multiplicity == 1) {
            claim.sizes.push_back(1);
        } else if (const Partition& own = known[i].last_home->sizes; known[i].homes == 1 && !own.empty()) {
            claim.sizes.insert(claim.sizes.end(), own.begin(), own.end());
        } else {
            open.push_back(i);
        }
    }
    std::vector<std::optional<Partition>> sizes(open.size());
    tasks_.for_each(open.size(), [&](size_t i) {
        sizes[i] = blocks_in(*Submatrix(*hull, pieces[open[i]]), claim.factor, known[open[i]].multiplicity);
    });
    for (size_t i = 0; i < open.size(); ++i) {
        if (const std::optional<Partition>& own = sizes[i]) {
            claim.sizes.insert(claim.sizes.end(), own->begin(), own->end());
        } else {
            std::vector<uint32_t>& piece = pending.dense_pieces.emplace_back();
            for (const uint32_t place : pieces[open[i]]) piece.push_back(vertices[place]);
        }
    }
    return pending;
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

/// Solves each dense piece once, for all the factors that wait for it.
Claims Network::finished(std::vector<Pending> pending) const {
    std::map<std::vector<uint32_t>, std::vector<Claim*>> by_piece;
    for (Pending& each : pending) {
        for (std::vector<uint32_t>& piece : each.dense_pieces)
            by_piece[std::move(piece)].push_back(&each.claim);
    }
    const std::vector<decltype(by_piece)::value_type> pieces(by_piece.begin(), by_piece.end());
    std::vector<Claims> found(pieces.size());
    tasks_.for_each(pieces.size(), [&](size_t i) {
        found[i] = dense_blocks(*Submatrix(matrix_, pieces[i].first), [&](const Polynomial& factor) {
            return std::ranges::find(pieces[i].second, factor, &Claim::factor) != pieces[i].second.end();
        });
    });
    for (size_t i = 0; i < pieces.size(); ++i) {
        for (Claim* const claim : pieces[i].second) {
            const auto own = std::ranges::find(found[i], claim->factor, &Claim::factor);
            if (own != found[i].end())
                claim->sizes.insert(claim->sizes.end(), own->sizes.begin(), own->sizes.end());
        }
    }
    Claims claims;
    for (Pending& each : pending) {
        Claim& claim = claims.emplace_back(std::move(each.claim));
        if (!claim.is_open()) continue;
        if (!std::ranges::is_sorted(claim.sizes, std::greater{}))
            std::ranges::sort(claim.sizes, std::greater{});
        claim.multiplicity = std::reduce(claim.sizes.begin(), claim.sizes.end());
        claim.proof = Proof::matching;
    }
    return claims;
}

}  // namespace jordan
