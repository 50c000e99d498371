#include "core/routes/proof/witnesses.hpp"

#include "core/kernels/limbs.hpp"
#include "core/routes/proof/local_module.hpp"

namespace jordan {
namespace {

/// The claimed minimal polynomial of A times its common denominator.
Polynomial cleared_annihilator(const Claims& claims, const Integer& denominator) {
    Factorization minimal;
    for (const Claim& claim : claims)
        minimal.push_back({claim.factor.with_roots_times(denominator), claim.sizes.front()});
    return expand(minimal);
}

bool needs_witnesses(const Claim& claim) {
    return claim.is_open() && deciding_blocks(claim.sizes) > 1;
}

/// The hope is that the steps of Horner's rule are no larger than a coefficient times an entry of A.
double hoped_bits(const Survey& survey, double coefficient_bits) {
    const RationalMatrix& matrix = survey.matrix().matrix();
    return coefficient_bits +
           static_cast<double>(matrix.bits() + matrix.common_denominator().bits() + survey.generator_bits());
}

}  // namespace

double cost_of_annihilator_check(const Survey& survey, size_t degree, double coefficient_bits) {
    const RationalMatrix& matrix = survey.matrix().matrix();
    // Clearing the denominators adds a plane for each limb of their common multiple.
    const double planes =
        1 + static_cast<double>(matrix.common_denominator().bits()) / static_cast<double>(matrix.bits() + 20);
    const auto products = static_cast<double>(degree * survey.first_spin().plan.lengths.size());
    return products * hoped_bits(survey, coefficient_bits) * planes * LimbOperator::cost_of_a_bit(matrix);
}

double cost_of_witnesses(const Claims& claims, const Survey& survey) {
    const auto denominator_bits =
        static_cast<double>(survey.matrix().matrix().common_denominator().bits() - 1);
    size_t degree = 0;
    double bits = 0;
    Integer norm;
    for (const Claim& claim : claims) {
        fmpz_poly_2norm(norm, claim.factor);
        degree += claim.sizes.front() * claim.factor.degree();
        bits += static_cast<double>(claim.sizes.front()) * log2_above(norm);
    }
    bits += static_cast<double>(degree) * denominator_bits;
    double cost = cost_of_annihilator_check(survey, degree, bits);
    for (const Claim& claim : claims) {
        if (needs_witnesses(claim))
            cost += LocalModule::cost(claim.sizes, claim.factor.degree(), hoped_bits(survey, bits));
    }
    return cost;
}

bool prove_by_witnesses(Claims& claims, const Survey& survey, double budget, const Primes& primes,
                        Tasks& tasks) {
    const PhaseScope phase(tasks, Phase::proof);
    const RationalMatrix& matrix = survey.matrix().matrix();
    const Integer denominator = matrix.common_denominator();
    const Polynomial annihilator = cleared_annihilator(claims, denominator);
    if (!fmpz_is_one(annihilator.leading())) return false;
    size_t order = 0;
    for (const Claim& claim : claims) {
        if (needs_witnesses(claim)) order = std::max(order, claim.sizes.size());
    }
    const WordRows& generators = survey.first_spin().plan.generators;
    const auto resolvent =
        matrix.is_integral()
            ? checked_resolvent(matrix, annihilator, generators, order, budget, tasks)
            : checked_resolvent(matrix.cleared(), annihilator, generators, order, budget, tasks);
    if (!resolvent) return false;
    tasks.for_each(claims.size(), [&](size_t i) {
        Claim& claim = claims[i];
        if (!claim.is_open()) return;
        if (!needs_witnesses(claim)) {
            claim.proof = Proof::largest_block;
            return;
        }
        const LocalModule module(*resolvent, claim.factor.with_roots_times(denominator), claim.sizes);
        if (module.cost() <= budget && module.prove(primes, tasks)) claim.proof = Proof::witnesses;
    });
    return true;
}

}  // namespace jordan
