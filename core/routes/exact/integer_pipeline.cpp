#include "core/routes/exact/integer_pipeline.hpp"

#include <numeric>

#include "core/base/error.hpp"
#include "core/krylov/pipeline.hpp"
#include "core/routes/exact/integer_space.hpp"
#include "core/routes/modular/primes.hpp"
#include "core/routes/modular/spin.hpp"

namespace jordan {
namespace {

/// Unit vectors whose Krylov spaces add up to everything, as they do modulo a prime. They are taken from
/// the last, as a matrix near to upper triangular has its long chains there.
IntegerRows generating_unit_vectors(const RationalMatrix& integral, Tasks& tasks) {
    const PhaseScope phase(tasks, Phase::spin);
    size_t next = integral.order();
    const WordRows units = spin(
                               PreparedMatrix(integral, tasks), Primes().next(),
                               [&](double* vector) { vector[--next] = 1; }, tasks, Spinning::directly)
                               .plan.generators;
    IntegerRows vectors(units.rows(), units.width());
    for (size_t i = 0; i < units.rows(); ++i) {
        for (size_t j = 0; j < units.width(); ++j) vectors[i][j] = static_cast<slong>(units[i][j]);
    }
    return vectors;
}

/// The space of A times its common denominator, with the factors scaled alike.
IntegerSpace space_of(const RationalMatrix& matrix, const Claims& claims) {
    const Integer denominator = matrix.common_denominator();
    std::vector<Polynomial> factors;
    for (const Claim& claim : claims) factors.push_back(claim.factor.with_roots_times(denominator));
    return {matrix.cleared(), std::move(factors)};
}

/// Tries primes for the pivots until the blocks fill their multiplicities.
JordanBlocks<IntegerRows> exact_blocks(IntegerSpace& space, const IntegerRows& vectors, const Goals& goals,
                                       const Variant& variant, Primes primes, Tasks& tasks) {
    for (;;) {
        space.pick_pivots_by(primes.next());
        try {
            JordanBlocks<IntegerRows> found = jordan_blocks(space, vectors, goals, variant, tasks);
            bool is_whole = true;
            for (size_t i = 0; i < found.factors.size(); ++i) {
                const Partition& sizes = found.factors[i].sizes;
                if (goals.wanted[i] && std::reduce(sizes.begin(), sizes.end()) != goals.multiplicities[i])
                    is_whole = false;
            }
            if (is_whole) return found;
        } catch (const UnluckyPrime&) {
            continue;
        }
    }
}

}  // namespace

std::pair<Exponents, size_t> run_integer_pipeline(const RationalMatrix& matrix, const Request& request,
                                                  const IntegerRows* given_basis, const Wants& wants,
                                                  Claims& claims, Tasks& tasks) {
    const Extras& with = request.with;
    const bool as_published = request.method == Method::exact;
    const auto is_open = [&](const Claim& claim) {
        return (claim.sizes.empty() || (with.needs_basis() && claim.basis.rows() == 0)) &&
               wants(claim.factor);
    };
    const bool eliminates = std::ranges::any_of(claims, is_open);
    if (matrix.order() == 0 || (!eliminates && !with.annihilators)) return {};
    const auto n = static_cast<double>(matrix.order());
    tasks.require_memory(2 * sizeof(Integer) * n * n,
                         "the pipeline over Q at order " + std::to_string(matrix.order()),
                         "on a sparse matrix, leave out --method exact, --basis and --with annihilators");
    Goals goals;
    for (const Claim& claim : claims)
        goals.add(claim.multiplicity, claim.sizes.empty() ? claim.multiplicity : claim.sizes.front(),
                  is_open(claim));

    IntegerSpace space = space_of(matrix, claims);
    const auto whole_basis = [&] {
        return given_basis != nullptr ? *given_basis : IntegerRows::identity(matrix.order());
    };
    const bool from_whole_basis = as_published || given_basis != nullptr || !eliminates;
    const IntegerRows vectors =
        from_whole_basis ? whole_basis() : generating_unit_vectors(space.matrix(), tasks);
    if (as_published) space.evaluate_factors(tasks);
    Variant variant = as_published ? request.variant : Variant{};
    if (with.needs_basis()) variant.stop_early = false;

    JordanBlocks<IntegerRows> found =
        exact_blocks(space, vectors, goals, variant, Primes(request.tuning.primes), tasks);
    Exponents annihilators;
    size_t reductions = 0;
    if (with.annihilators) {
        annihilators = from_whole_basis ? std::move(found.annihilators)
                                        : minimal_annihilators(space, whole_basis(), goals.bounds,
                                                               variant.annihilation, tasks);
    }
    for (size_t i = 0; i < found.factors.size(); ++i) {
        if (!goals.wanted[i]) continue;
        Claim& claim = claims[i];
        Eliminated<IntegerRows>& own = found.factors[i];
        ensure(claim.sizes.empty() || claim.sizes == own.sizes,
               "the sizes over Q are those proven modulo primes");
        claim.sizes = std::move(own.sizes);
        reductions += own.reductions;
        if (variant.stop_early) continue;
        for (const IntegerRows& head : own.heads) claim.basis.append(head, 0);
    }
    return {std::move(annihilators), reductions};
}

}  // namespace jordan
