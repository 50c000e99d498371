#include "core/solve.hpp"

#include <algorithm>

#include "core/base/error.hpp"
#include "core/chooser.hpp"
#include "core/derived/invariants.hpp"
#include "core/derived/vectors.hpp"
#include "core/routes/parameters/cases.hpp"

namespace jordan {
namespace {

/// Keeps the factors that pass, and puts them in their order.
void arrange(Structure& structure, const auto& keeps) {
    std::vector<size_t> kept;
    kept.reserve(structure.factors.size());
    for (size_t i = 0; i < structure.factors.size(); ++i) {
        if (keeps(structure.factors[i])) kept.push_back(i);
    }
    const auto is_before = [&](size_t i, size_t j) {
        return precedes_over(*structure.field, structure.factors[i].polynomial,
                             structure.factors[j].polynomial);
    };
    if (kept.size() == structure.factors.size() && std::ranges::is_sorted(kept, is_before)) return;
    std::ranges::sort(kept, is_before);
    const auto rearrange = [&](auto& items) {
        auto all = std::exchange(items, {});
        for (const size_t i : kept) items.push_back(std::move(all[i]));
    };
    rearrange(structure.factors);
    for (std::vector<size_t>& exponents : structure.annihilators) rearrange(exponents);
}

}  // namespace

Structure solve(const Problem& problem, Tasks& tasks) {
    const auto& [matrix, request] = problem;
    problem.check(tasks);
    Structure structure = problem.order() == 0 ? Structure{matrix.field} : find_blocks(problem, tasks);
    arrange(structure, [](const FactorStructure& /*factor*/) { return true; });
    if (request.characteristic && characteristic_polynomial(structure) != *request.characteristic)
        refuse("the given polynomial is not the characteristic polynomial of the matrix");
    if (request.factor &&
        std::ranges::count(structure.factors, *request.factor, &FactorStructure::polynomial) == 0)
        refuse("the chosen factor does not divide the characteristic polynomial");

    if (problem.field().has_parameters() && !request.only_generic)
        structure.special = std::make_shared<const SpecialCases>(special_cases(matrix, structure, tasks));
    if (!problem.field().is_finite() && problem.field().degree() > 1) shorten_bases(structure, tasks);
    if (request.with.form) structure.form = jordan_form(matrix, structure, tasks);
    if (request.with.invariants) structure.invariant_factors = invariant_factors(structure);
    if (request.factor) {
        arrange(structure,
                [&](const FactorStructure& factor) { return factor.polynomial == *problem.request.factor; });
        structure.is_partial =
            structure.factors.front().multiplicity * request.factor->degree() < structure.order;
    }
    if (request.only_repeated) {
        arrange(structure, [](const FactorStructure& factor) { return factor.multiplicity > 1; });
        size_t& simple = structure.simple.emplace(structure.order);
        for (const FactorStructure& factor : structure.factors)
            simple -= factor.multiplicity * factor.polynomial.degree();
        structure.is_partial = simple > 0;
    }
    if (request.with.chains) add_chains(matrix, structure, tasks);
    structure.diagonalizable = is_diagonalizable(structure);
    return structure;
}

}  // namespace jordan
