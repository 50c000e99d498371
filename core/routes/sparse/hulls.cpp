#include "core/routes/sparse/hulls.hpp"

#include <map>
#include <numeric>

#include "core/graph/hull.hpp"

namespace jordan {
namespace {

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

}  // namespace

Claims Hulls::claims(const Wants& wants) const {
    std::vector<uint32_t> larger;
    std::map<Polynomial, std::vector<Home>, decltype(&precedes)> homes(precedes);
    std::vector<Home> at_zero;
    for (uint32_t part = 0; part < strong_.size(); ++part) {
        const uint32_t vertex = strong_[part].front();
        if (strong_[part].size() > 1) {
            larger.push_back(part);
        } else {
            const bool has_loop = matrix_.numerator_at(vertex, vertex) != nullptr;
            (has_loop ? homes[linear_factor(vertex)] : at_zero).push_back({vertex, 1, {}});
        }
    }
    if (!at_zero.empty()) homes[{0, 1}] = std::move(at_zero);
    // The largest start first, so that they do not end alone.
    std::ranges::stable_sort(larger, std::greater{}, [&](uint32_t part) { return strong_[part].size(); });
    std::vector<Claims> parts(larger.size());
    tasks_.for_each(parts.size(), [&](size_t i) {
        parts[i] = claims_of_component(*Submatrix(matrix_, strong_[larger[i]]), wants);
    });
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

Claims Hulls::claims_of(const Polynomial& factor) const {
    const bool is_zero = factor == Polynomial{0, 1};
    std::vector<Home> homes;
    for (uint32_t part = 0; part < strong_.size(); ++part) {
        const uint32_t vertex = strong_[part].front();
        if (strong_[part].size() > 1) {
            if (strong_[part].size() >= factor.degree()) homes.push_back({vertex, std::nullopt, {}});
        } else if (matrix_.numerator_at(vertex, vertex) == nullptr ? is_zero
                                                                   : linear_factor(vertex) == factor) {
            homes.push_back({vertex, 1, {}});
        }
    }
    if (homes.empty()) return {};
    Claims claims = finished({claim_in_hull(factor, homes, true)});
    return claims.front().multiplicity > 0 ? claims : Claims{};
}

Hulls::Pending Hulls::claim_in_hull(Polynomial factor, std::span<const Home> homes, bool is_wanted) const {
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

/// Solves each dense piece once, for all the factors that wait for it.
Claims Hulls::finished(std::vector<Pending> pending) const {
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
