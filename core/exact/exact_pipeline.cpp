#include "core/exact/exact_pipeline.hpp"

#include <atomic>
#include <numeric>

#include "core/error.hpp"
#include "core/exact/vectors.hpp"
#include "core/krylov/pipeline.hpp"
#include "core/modular/primes.hpp"
#include "core/modular/spin.hpp"

namespace jordan {
namespace {

/// Unit vectors whose Krylov spaces add up to everything, as they do modulo a prime. They are taken from
/// the last, as a matrix near to upper triangular has its long chains there.
IntegerRows generating_unit_vectors(const RationalMatrix& integral, Tasks& tasks) {
    const PhaseScope phase(tasks, Phase::spin);
    size_t next = integral.order();
    const WordRows units =
        spin(
            Reducible(integral), Primes().next(), [&](double* vector) { vector[--next] = 1; }, tasks)
            .plan.generators;
    IntegerRows vectors(units.rows(), units.width());
    for (size_t i = 0; i < units.rows(); ++i) {
        for (size_t j = 0; j < units.width(); ++j) vectors[i][j] = static_cast<slong>(units[i][j]);
    }
    return vectors;
}

/// The second half of JordanBlocks for one factor. Returns the number of reductions.
size_t eliminate_factor(const Primary<ExactSpace>& primary, IntegerRows set, const Variant& variant,
                        Primes primes, FactorStructure& factor, Tasks& tasks) {
    const size_t width = set.width();
    for (size_t i = 0; i < set.rows(); ++i) make_primitive(set[i]);
    if (variant.preprocess) {
        const PhaseScope phase(tasks, Phase::preprocessing);
        set = ExactSpace::column_reduced(set);
    }
    const PhaseScope phase(tasks, Phase::elimination);
    for (;;) {
        try {
            auto found = eliminate(primary, ExactSpan(width, primes.next()),
                                   extended_set(primary, set, factor.multiplicity, tasks),
                                   factor.multiplicity, variant, tasks);
            if (std::accumulate(found.sizes.begin(), found.sizes.end(), size_t{0}) != factor.multiplicity)
                continue;
            ensure(factor.blocks.empty() || factor.blocks == found.sizes,
                   "the sizes over Q are those proven modulo primes");
            factor.blocks = std::move(found.sizes);
            if (!variant.stop_early) {
                for (const IntegerRows& head : found.heads) factor.basis.append(head, 0);
            }
            return found.reductions;
        } catch (const UnluckyPrime&) {
            continue;
        }
    }
}

void add_chains(const ExactSpace& space, const Integer& denominator, Structure& structure, Tasks& tasks) {
    tasks.for_each(structure.factors.size(), [&](size_t index) {
        FactorStructure& factor = structure.factors[index];
        factor.chains.resize(factor.basis.rows());
        tasks.for_each(factor.chains.size(), [&](size_t i) {
            factor.chains[i] =
                jordan_chain(space, index, slice(factor.basis, i, i + 1), factor.blocks[i], denominator);
        });
    });
}

}  // namespace

IntegerRows checked_basis(const RationalMatrix& columns, size_t order) {
    if (columns.order() != order) {
        refuse("the basis has order " + std::to_string(columns.order()) + ", the matrix has order " +
               std::to_string(order));
    }
    IntegerRows vectors = columns.transposed().dense_numerators();
    if (static_cast<size_t>(fmpz_mat_rank(FlintMatrix(vectors))) != order)
        refuse("the columns of the basis are linearly dependent");
    for (size_t i = 0; i < order; ++i) make_primitive(vectors[i]);
    return vectors;
}

void run_exact_pipeline(const RationalMatrix& matrix, const Request& request, const std::vector<bool>& wanted,
                        Structure& structure, Tasks& tasks) {
    const Extras& with = request.with;
    const bool as_published = request.method == Method::exact;
    const Integer denominator = matrix.common_denominator();
    std::vector<Polynomial> factors;
    std::vector<size_t> bounds;
    std::vector<bool> to_eliminate;
    for (size_t i = 0; i < wanted.size(); ++i) {
        const FactorStructure& factor = structure.factors[i];
        factors.push_back(factor.polynomial.with_roots_times(denominator));
        bounds.push_back(factor.blocks.empty() ? factor.multiplicity : factor.blocks.front());
        to_eliminate.push_back(wanted[i] && (with.needs_basis() || factor.blocks.empty()));
    }
    const bool eliminates = std::ranges::any_of(to_eliminate, std::identity{});
    if (!eliminates && !with.annihilators) return;

    const RationalMatrix integral = matrix.cleared();
    ExactSpace space(integral, std::move(factors));
    const auto whole_basis = [&] {
        return request.basis ? checked_basis(*request.basis, matrix.order())
                             : IntegerRows::identity(matrix.order());
    };
    const bool from_whole_basis = as_published || request.basis || !eliminates;
    const IntegerRows vectors = from_whole_basis ? whole_basis() : generating_unit_vectors(integral, tasks);
    if (as_published) space.evaluate_factors(tasks);
    Variant variant = as_published ? request.variant : Variant{};
    if (with.needs_basis()) variant.stop_early = false;

    const Exponents exponents = minimal_annihilators(space, vectors, bounds, variant.annihilation, tasks);
    if (with.annihilators) {
        structure.annihilators = from_whole_basis ? exponents
                                                  : minimal_annihilators(space, whole_basis(), bounds,
                                                                         variant.annihilation, tasks);
    }
    // The annihilators give the largest block already, so the first exits need no generators.
    for (size_t i = 0; i < wanted.size() && variant.stop_early; ++i) {
        size_t largest = 1;
        for (const std::vector<size_t>& row : exponents) largest = std::max(largest, row[i]);
        std::optional<Partition> sizes =
            to_eliminate[i] ? forced_sizes(largest, structure.factors[i].multiplicity) : std::nullopt;
        if (!sizes) continue;
        structure.factors[i].blocks = std::move(*sizes);
        to_eliminate[i] = false;
    }
    std::vector<IntegerRows> sets = generating_sets(space, vectors, exponents, to_eliminate, tasks);
    std::atomic<size_t> reductions = 0;
    const PhaseScope phase(tasks, Phase::generators);
    tasks.for_each(sets.size(), [&](size_t i) {
        if (!to_eliminate[i]) return;
        reductions += eliminate_factor({space, i}, std::move(sets[i]), variant, Primes(request.tuning.primes),
                                       structure.factors[i], tasks);
    });
    structure.reductions = reductions;

    const PhaseScope vectors_phase(tasks, Phase::vectors);
    if (with.chains) add_chains(space, denominator, structure, tasks);
    if (with.form) structure.form = jordan_form(space, structure, denominator);
}

}  // namespace jordan
