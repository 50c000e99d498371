#include "core/routes/proof/many_primes.hpp"

#include <algorithm>
#include <numeric>
#include "core/routes/modular/local_smith.hpp"

namespace jordan {
namespace {

/// Entry i is the product of f^(its i-th size) over the open claims.
std::vector<Polynomial> claimed_invariants(const Claims& claims) {
    std::vector<Factorization> parts;
    for (const Claim& claim : claims) {
        if (!claim.is_open()) continue;
        parts.resize(std::max(parts.size(), claim.sizes.size()));
        for (size_t i = 0; i < claim.sizes.size(); ++i) parts[i].push_back({claim.factor, claim.sizes[i]});
    }
    std::vector<Polynomial> invariants;
    for (const Factorization& each : parts) invariants.push_back(expand(each));
    return invariants;
}

/// If so, then modulo this prime each minor of order n - j of x I - A is a multiple of f^e, where e sums
/// all sizes but the j largest. That is all the rule needs, so the prime need not be admissible.
bool confirms(const Image& image, const std::vector<Polynomial>& invariants) {
    if (image.summands.size() < invariants.size()) return false;
    for (size_t i = 0; i < invariants.size(); ++i) {
        const ModPolynomial claimed(invariants[i], image.prime());
        if (claimed.degree() != invariants[i].degree() || !claimed.divides(image.summands[i])) return false;
    }
    return true;
}

/// Those of f in all invariant factors of the relations but the largest, rising.
std::vector<size_t> exponents_of(const Partition& sizes, size_t block) {
    std::vector<size_t> exponents(block - sizes.size());
    exponents.insert(exponents.end(), sizes.rbegin(), sizes.rend() - 1);
    return exponents;
}

/// The minors of order b - j of the relations generate the same ideal as those of order n - j of x I - A.
bool confirms(const Relations& relations, const Claims& claims) {
    const WordRows rows = relations.rows();
    return std::ranges::all_of(claims, [&](const Claim& claim) {
        if (!claim.is_open()) return true;
        const ModPolynomial factor(claim.factor, relations.prime());
        return factor.degree() == claim.factor.degree() && claim.sizes.size() <= relations.block() &&
               has_exponents(rows, factor.monic(), exponents_of(claim.sizes, relations.block()),
                             LastExponent::at_least);
    });
}

/// Of confirming the claims by the relations at one prime.
double cost_of_confirming(const Claims& claims, size_t order, size_t block) {
    double cost = 0;
    for (const Claim& claim : claims) {
        if (claim.is_open() && claim.sizes.size() <= block)
            cost += cost_of_exponents(block, order / block + 2, claim.factor.degree(),
                                      exponents_of(claim.sizes, block));
    }
    return cost;
}

}  // namespace

double bits_for_many_primes(const Claims& claims, const MinorBounds& bounds) {
    double bits = 0;
    for (const Claim& claim : claims) {
        if (claim.is_open()) bits = std::max(bits, bounds.many_primes(claim.factor));
    }
    return bits;
}

double cost_of_many_primes(const Claims& claims, const Survey& survey, double bits) {
    const auto plan = survey.block_plan(bits);
    const double confirming =
        plan ? cost_of_confirming(claims, survey.matrix().matrix().order(), plan->block) : 0;
    return survey.cost_of_reaching(bits) +
           std::min(confirming, survey.cost_of_following()) * bits / bits_of_a_prime;
}

bool prove_by_many_primes(Claims& claims, Survey& survey, const MinorBounds& bounds, Tasks& tasks) {
    const PhaseScope phase(tasks, Phase::proof);
    const std::vector<Polynomial> invariants = claimed_invariants(claims);
    if (!confirms(survey.first_image(), invariants)) return false;
    const double needed = bits_for_many_primes(claims, bounds);
    // For a factor of high degree, the relations cost more than the elimination that they save.
    const auto plan = survey.block_plan(needed);
    if (plan && !survey.can_afford_with_relations(
                    cost_of_confirming(claims, survey.matrix().matrix().order(), plan->block)))
        survey.forgo_relations();
    double confirmed = 0;
    for (size_t seen = 0;;) {
        std::vector<double> gains(survey.images().size() - seen);
        tasks.for_each(gains.size(), [&](size_t i) {
            const Image& image = survey.images()[seen + i];
            if (image.relations ? confirms(*image.relations, claims) : confirms(image, invariants))
                gains[i] = log2_below(image.prime());
        });
        confirmed = std::accumulate(gains.begin(), gains.end(), confirmed);
        if (confirmed > needed) break;
        if (seen > 0 && 2 * static_cast<size_t>(std::ranges::count(gains, 0)) >= gains.size()) return false;
        seen = survey.images().size();
        survey.extend(needed - confirmed, needed);
    }
    for (Claim& claim : claims) {
        if (claim.is_open()) claim.proof = Proof::many_primes;
    }
    return true;
}

}  // namespace jordan
