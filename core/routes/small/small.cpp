#include "core/routes/small/small.hpp"

#include "core/factoring/factor.hpp"
#include "core/routes/proof/bounds.hpp"
#include "core/routes/small/lifted_chains.hpp"

namespace jordan {
namespace {

/// Whether the lifts multiply to det(x D - B), up to a constant. They do so modulo the primes, so it is
/// enough that their product is small.
bool is_characteristic(const std::vector<Polynomial>& lifts, const LiftedChains& chains) {
    if (lifts.size() == 1) return true;
    Integer constant = chains.denominators();
    Magnitude size{1};
    for (const Polynomial& lift : lifts) {
        if (!fmpz_is_one(lift.leading())) {
            if (!fmpz_divisible(constant, lift.leading())) return false;
            fmpz_divexact(constant, constant, lift.leading());
        }
        Magnitude sum;
        for (size_t i = 0; i < lift.length(); ++i) sum = sum + Magnitude::of(lift.coefficient(i));
        size = size * sum;
    }
    return (size * Magnitude::of(constant)).bits() + 1 < chains.bits();
}

/// Nothing unless each lift divides the one before.
std::optional<Claims> claims_of_invariants(std::vector<Polynomial> invariants, Tasks& tasks) {
    Factorization factors = factor(std::move(invariants.front()), tasks);
    Claims claims;
    claims.reserve(factors.size());
    for (Power& power : factors) {
        Claim& claim = claims.emplace_back(Claim{std::move(power.base), 0, {}, Proof::many_primes});
        claim.sizes.reserve(invariants.size());
        for (size_t size = power.exponent; size > 0;) {
            claim.sizes.push_back(size);
            claim.multiplicity += size;
            size = claim.sizes.size() < invariants.size()
                       ? invariants[claim.sizes.size()].remove(claim.factor)
                       : 0;
            if (size > claim.sizes.back()) return std::nullopt;
        }
        if (claim.sizes.size() == 1) claim.proof = Proof::one_block;
    }
    const auto is_left = [](const Polynomial& rest) { return rest.degree() > 0; };
    if (std::any_of(invariants.begin() + 1, invariants.end(), is_left)) return std::nullopt;
    return claims;
}

}  // namespace

std::optional<Claims> solve_small(const RationalMatrix& matrix, Tasks& tasks) {
    if (matrix.order() == 0) return Claims{};
    const PhaseScope phase(tasks, Phase::charpoly);
    const MinorBounds bounds(matrix);
    if (matrix.order() > small_order || bounds.characteristic() > bits_in_lanes) return std::nullopt;
    LiftedChains chains(matrix);
    std::vector<Polynomial> lifts;
    for (double bits = bounds.characteristic(); lifts.empty() || !is_characteristic(lifts, chains);
         bits = chains.bits()) {
        if (!chains.extend(bits)) return std::nullopt;
        lifts = chains.lifts();
    }
    std::optional<Claims> claims = claims_of_invariants(std::move(lifts), tasks);
    if (!claims) return std::nullopt;
    double bits = 0;
    for (const Claim& claim : *claims) {
        if (claim.sizes.size() > 1) bits = std::max(bits, bounds.many_primes(claim.factor));
    }
    const size_t digits = chains.digits();
    if (!chains.extend(bits) || chains.digits() != digits) return std::nullopt;
    return claims;
}

}  // namespace jordan
