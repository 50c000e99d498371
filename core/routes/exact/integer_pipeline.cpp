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

void run_integer_pipeline(const RationalMatrix& matrix, const Request& request,
                          const IntegerRows* given_basis, const Wants& wants, Structure& structure,
                          Tasks& tasks) {
    const Extras& with = request.with;
    const bool as_published = request.method == Method::exact;
    const auto is_open = [&](const FactorStructure& factor) {
        return (factor.blocks.empty() || (with.needs_basis() && factor.basis.rows() == 0)) &&
               wants(factor.polynomial);
    };
    const bool eliminates = std::ranges::any_of(structure.factors, is_open);
    if (matrix.order() == 0 || (!eliminates && !with.annihilators)) return;
    const auto n = static_cast<double>(matrix.order());
    tasks.require_memory(2 * sizeof(Integer) * n * n,
                         "the pipeline over Q at order " + std::to_string(matrix.order()),
                         "on a sparse matrix, leave out --method exact, --basis and --with annihilators");
    Goals goals;
    for (const FactorStructure& factor : structure.factors)
        goals.add(factor.multiplicity, factor.blocks.empty() ? factor.multiplicity : factor.blocks.front(),
                  is_open(factor));

    IntegerSpace space = space_of(matrix, structure);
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
    if (with.annihilators) {
        structure.annihilators = from_whole_basis ? std::move(found.annihilators)
                                                  : minimal_annihilators(space, whole_basis(), goals.bounds,
                                                                         variant.annihilation, tasks);
    }
    for (size_t i = 0; i < found.factors.size(); ++i) {
        if (!goals.wanted[i]) continue;
        FactorStructure& factor = structure.factors[i];
        Eliminated<IntegerRows>& own = found.factors[i];
        ensure(factor.blocks.empty() || factor.blocks == own.sizes,
               "the sizes over Q are those proven modulo primes");
        factor.blocks = std::move(own.sizes);
        structure.reductions += own.reductions;
        if (variant.stop_early) continue;
        for (const IntegerRows& head : own.heads) factor.basis.append(head, 0);
    }
}

}  // namespace jordan
