#include "core/decompose.hpp"

#include <algorithm>

#include "core/factoring/factor.hpp"
#include "core/numbers/components.hpp"
#include "core/proof/prover.hpp"
#include "core/small/small.hpp"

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
        sum.proof = sum.proof == Rule::none || claim.proof == Rule::none ? Rule::none
                                                                         : std::max(sum.proof, claim.proof);
    }
    for (Claim& claim : claims) std::ranges::sort(claim.sizes, std::greater{});
    return claims;
}

/// Each prime reduces every entry, so very long entries cost their length squared. Berkowitz's n^4 / 4
/// products of big integers are then cheaper.
bool is_better_without_primes(const RationalMatrix& matrix, const MinorBounds& bounds) {
    const auto n = static_cast<double>(matrix.order());
    return bounds.characteristic() > std::min(bits_in_supply / 4, 40 * n * n * n * n);
}

Factorization factors_without_primes(const RationalMatrix& matrix, const std::vector<Polynomial>& hints,
                                     Tasks& tasks) {
    const PhaseScope phase(tasks, Phase::charpoly);
    Polynomial characteristic;
    const FlintMatrix cleared(matrix.cleared().dense_numerators());
    if (matrix.order() <= 24) {
        fmpz_mat_charpoly_berkowitz(characteristic, cleared);
    } else {
        fmpz_mat_charpoly(characteristic, cleared);
    }
    return factor(characteristic.with_roots_over(matrix.common_denominator()), tasks, hints);
}

class Decomposition {
public:
    Decomposition(const std::vector<Polynomial>& hints, const Tuning& tuning, Tasks& tasks)
        : hints_(hints), tuning_(tuning), tasks_(tasks) {}

    Claims solve(const RationalMatrix& matrix, const Wants& wants) const {
        if (tuning_.forced == Forced::nothing || matrix.order() == 0) {
            if (std::optional<Claims> claims = solve_small(matrix, wants, tasks_)) return std::move(*claims);
        }
        const PhaseScope phase(tasks_, Phase::charpoly);
        if (const Components weak = weak_components(matrix); weak.size() > 1)
            return solve_blocks(matrix, weak, wants);
        if (matrix.is_integral()) return solve_connected(matrix, wants);
        // The transpose has the same answer, and smaller bounds if the denominators go by columns.
        const RationalMatrix transposed = matrix.transposed();
        const bool flip = MinorBounds(transposed).characteristic() < MinorBounds(matrix).characteristic();
        return solve_connected(flip ? transposed : matrix, wants);
    }

private:
    Claims solve_blocks(const RationalMatrix& matrix, const Components& components,
                        const Wants& wants) const {
        std::vector<Claims> parts(components.size());
        tasks_.for_each(parts.size(), [&](size_t i) {
            parts[i] = solve(matrix.principal_submatrix(components[i]), wants);
        });
        return joined(std::move(parts));
    }

    Claims solve_connected(const RationalMatrix& matrix, const Wants& wants) const {
        const MinorBounds bounds(matrix);
        const bool without_primes =
            tuning_.forced == Forced::nothing && is_better_without_primes(matrix, bounds);
        const Components strong = strong_components(matrix);
        if (strong.size() == 1) {
            if (without_primes) return claims_without_sizes(factors_without_primes(matrix, hints_, tasks_));
            return Prover(matrix, bounds, tuning_, wants, tasks_).solve(hints_);
        }
        Factorization factors;
        for (Claim& claim :
             solve_blocks(matrix, strong, [](const Polynomial& /*factor*/) { return false; })) {
            factors.push_back({std::move(claim.factor), claim.multiplicity});
        }
        if (without_primes || !any_repeated(factors, wants)) return claims_without_sizes(std::move(factors));
        return Prover(matrix, bounds, tuning_, wants, tasks_).solve_with(factors);
    }

    const std::vector<Polynomial>& hints_;
    const Tuning& tuning_;
    Tasks& tasks_;
};

}  // namespace

Claims proven_claims(const RationalMatrix& matrix, const Wants& wants, const std::vector<Polynomial>& hints,
                     const Tuning& tuning, Tasks& tasks) {
    Claims claims = Decomposition(hints, tuning, tasks).solve(matrix, wants);
    for (Claim& claim : claims) {
        if (claim.proof == Rule::none) claim.sizes.clear();
    }
    return claims;
}

}  // namespace jordan
