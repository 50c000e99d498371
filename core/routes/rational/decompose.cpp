#include "core/routes/rational/decompose.hpp"

#include <algorithm>

#include "core/factoring/factor.hpp"
#include "core/graph/components.hpp"
#include "core/graph/symmetry.hpp"
#include "core/routes/exact/long_entries.hpp"
#include "core/routes/proof/prover.hpp"
#include "core/routes/rational/network.hpp"
#include "core/routes/rational/prices.hpp"
#include "core/routes/small/small.hpp"

namespace jordan {
namespace {

/// Joins the claims of diagonal blocks. The sizes add up only if the matrix is their direct sum.
Claims joined(std::vector<Claims> parts) {
    Claims all;
    for (Claims& part : parts) std::ranges::move(part, std::back_inserter(all));
    std::ranges::sort(all, precedes, &Claim::factor);
    Claims claims;
    for (Claim& claim : all) {
        if (claims.empty() || claims.back().factor != claim.factor) {
            claims.push_back(std::move(claim));
            continue;
        }
        Claim& sum = claims.back();
        sum.multiplicity += claim.multiplicity;
        sum.sizes.insert(sum.sizes.end(), claim.sizes.begin(), claim.sizes.end());
        sum.proof = sum.proof == Proof::none || claim.proof == Proof::none ? Proof::none
                                                                           : std::max(sum.proof, claim.proof);
    }
    for (Claim& claim : claims) std::ranges::sort(claim.sizes, std::greater{});
    return claims;
}

class Decomposition {
public:
    /// `may_match` is false for what the sparse route has given up on.
    Decomposition(const std::vector<Polynomial>& hints, const Tuning& tuning, Tasks& tasks, bool may_match)
        : hints_(hints),
          tuning_(tuning),
          tasks_(tasks),
          may_match_(may_match && tuning.forced == Forced::nothing) {}

    Claims solve(const RationalMatrix& matrix, const Wants& wants) const {
        Route route = choose_route(matrix, tuning_);
        if (route == Route::small) {
            if (std::optional<Claims> claims = solve_small(matrix, tasks_)) return std::move(*claims);
            route = choose_route(matrix, tuning_, Route::sparse);
        }
        const PhaseScope phase(tasks_, Phase::charpoly);
        if (route == Route::sparse) return Network(matrix, tuning_, tasks_).claims(wants);
        if (const Components weak = weak_components(matrix); weak.size() > 1)
            return solve_blocks(matrix, weak, wants);
        return solve_dense(matrix, wants);
    }

    Claims solve_dense(const RationalMatrix& matrix, const Wants& wants) const {
        if (tuning_.forced != Forced::nothing || !is_symmetrizable(matrix))
            return solve_either_way(matrix, wants);
        Claims claims = solve_either_way(matrix, wants_none);
        for (Claim& claim : claims) {
            claim.sizes.assign(claim.multiplicity, 1);
            claim.proof = Proof::symmetry;
        }
        return claims;
    }

private:
    Claims solve_either_way(const RationalMatrix& matrix, const Wants& wants) const {
        return matrix.is_integral() ? solve_connected(matrix, wants)
                                    : solve_connected(with_smaller_bounds(matrix), wants);
    }

    Claims solve_blocks(const RationalMatrix& matrix, const Components& components,
                        const Wants& wants) const {
        std::vector<Claims> parts(components.size());
        tasks_.for_each(parts.size(), [&](size_t i) {
            parts[i] = solve(matrix.principal_submatrix(components[i]), wants);
        });
        return joined(std::move(parts));
    }

    /// A lopsided factor goes to its Smith matrix, whose cost follows the size of its kernel vectors.
    Claims solve_connected(const RationalMatrix& matrix, const Wants& wants) const {
        const MinorBounds bounds(matrix);
        const auto for_matching = [&](const Polynomial& factor) {
            return may_match_ && suits_matching(matrix, factor.degree(), tuning_) &&
                   is_lopsided(bounds, factor);
        };
        Claims claims = solve_by_primes(matrix, bounds, [&](const Polynomial& factor) {
            return wants(factor) && !for_matching(factor) && !is_beyond_primes(bounds, factor);
        });
        for (Claim& claim : claims) {
            if (claim.proof != Proof::none || !wants(claim.factor) || !for_matching(claim.factor)) continue;
            claim.sizes = std::move(Network(matrix, tuning_, tasks_).claims_of(claim.factor).front().sizes);
            claim.proof = Proof::matching;
        }
        return claims;
    }

    Claims solve_by_primes(const RationalMatrix& matrix, const MinorBounds& bounds,
                           const Wants& wants) const {
        const bool without_primes = choose_route(matrix, tuning_, Route::rationals) == Route::rationals;
        const Components strong = strong_components(matrix);
        if (strong.size() == 1) {
            if (without_primes) return solve_long(matrix, wants);
            return Prover(matrix, bounds, tuning_, wants, tasks_).solve(hints_);
        }
        Factorization factors;
        for (Claim& claim : solve_blocks(matrix, strong, wants_none))
            factors.push_back({std::move(claim.factor), claim.multiplicity});
        if (without_primes || !any_repeated(factors, wants)) return claims_without_sizes(std::move(factors));
        return Prover(matrix, bounds, tuning_, wants, tasks_).solve_with(factors);
    }

    /// For a strongly connected matrix with long entries.
    Claims solve_long(const RationalMatrix& matrix, const Wants& wants) const {
        if (!matrix.is_integral()) {
            const RationalMatrix similar = with_unit_tree(matrix);
            if (2 * MinorBounds(similar).characteristic() < MinorBounds(matrix).characteristic())
                return solve_either_way(similar, wants);
        }
        const auto characteristic =
            suits_berkowitz(matrix) ? characteristic_by_products : characteristic_by_wide_primes;
        return claims_without_sizes(factor(characteristic(matrix, tasks_), tasks_, hints_));
    }

    const std::vector<Polynomial>& hints_;
    const Tuning& tuning_;
    Tasks& tasks_;
    bool may_match_;
};

Claims without_open_sizes(Claims claims) {
    for (Claim& claim : claims) {
        if (claim.proof == Proof::none) claim.sizes.clear();
    }
    return claims;
}

}  // namespace

Claims proven_claims(const RationalMatrix& matrix, const Wants& wants, const std::vector<Polynomial>& hints,
                     const Tuning& tuning, Tasks& tasks) {
    return without_open_sizes(Decomposition(hints, tuning, tasks, true).solve(matrix, wants));
}

Claims dense_claims(const RationalMatrix& matrix, const Wants& wants, const std::vector<Polynomial>& hints,
                    const Tuning& tuning, Tasks& tasks) {
    const PhaseScope phase(tasks, Phase::charpoly);
    return without_open_sizes(Decomposition(hints, tuning, tasks, false).solve_dense(matrix, wants));
}

}  // namespace jordan
