#include "core/solve_over_field.hpp"

#include "core/base/error.hpp"
#include "core/derived/field_vectors.hpp"
#include "core/derived/invariants.hpp"
#include "core/numbers/irreducible.hpp"
#include "core/routes/fields/finite.hpp"
#include "core/routes/fields/number_field.hpp"
#include "core/solve.hpp"

namespace jordan {
namespace {

/// Puts the factors in their order, and keeps those that pass.
void arrange(FieldStructure& structure, const auto& keeps) {
    std::vector<size_t> kept;
    for (size_t i = 0; i < structure.factors.size(); ++i) {
        if (keeps(structure.factors[i].polynomial)) kept.push_back(i);
    }
    std::ranges::sort(kept, precedes_over_field,
                      [&](size_t i) -> const FieldPolynomial& { return structure.factors[i].polynomial; });
    const auto rearrange = [&](auto& items) {
        auto all = std::exchange(items, {});
        for (const size_t i : kept) items.push_back(std::move(all[i]));
    };
    rearrange(structure.factors);
    for (std::vector<size_t>& exponents : structure.annihilators) rearrange(exponents);
}

void check_chosen(const Field& field, const FieldPolynomial& chosen, size_t order) {
    if (chosen.size() < 2) refuse("the chosen factor is a constant over " + field.name());
    if (chosen.size() - 1 > order)
        refuse(
            "the chosen factor does not divide the characteristic polynomial: its degree exceeds the order");
    if (!is_irreducible(field, chosen)) refuse("the chosen factor is reducible over " + field.name());
}

}  // namespace

FieldStructure solve_over_field(const FieldMatrix& matrix, const Request& request,
                                const FieldPolynomials& given, Tasks& tasks) {
    const Field& field = *matrix.field;
    const Extras& with = request.with;
    const FieldPolynomial chosen = monic(field, given.factor.value_or(FieldPolynomial()));
    if (given.factor) check_chosen(field, chosen, matrix.order());
    if (request.basis && request.basis->order() != matrix.order()) {
        refuse("the basis has order " + std::to_string(request.basis->order()) + ", the matrix has order " +
               std::to_string(matrix.order()));
    }
    if (field.is_finite() && request.variant.preprocess)
        refuse("--preprocess keeps the entries of vectors short, and has no meaning over " + field.name());
    FieldStructure structure = matrix.order() == 0 ? FieldStructure{matrix.field}
                               : field.is_finite() ? blocks_over_finite_field(matrix, request, tasks)
                                                   : blocks_over_number_field(matrix, request, solve, tasks);
    arrange(structure, [](const FieldPolynomial& /*factor*/) { return true; });
    if (given.characteristic) {
        std::vector<FieldPower> powers;
        for (const FieldFactor& factor : structure.factors)
            powers.push_back({factor.polynomial, factor.multiplicity});
        if (expand(field, powers) != monic(field, *given.characteristic))
            refuse("the given polynomial is not the characteristic polynomial of the matrix");
    }
    if (with.form) structure.form = jordan_form(FieldOperator(matrix), structure, tasks);
    if (with.invariants) structure.invariant_factors = invariant_factors(structure);
    if (given.factor) {
        structure.is_partial = structure.factors.size() > 1;
        arrange(structure, [&](const FieldPolynomial& factor) { return factor == chosen; });
        if (structure.factors.empty())
            refuse("the chosen factor does not divide the characteristic polynomial");
    }
    if (with.chains) add_chains(FieldOperator(matrix), structure, tasks);
    const bool has_block = std::ranges::any_of(
        structure.factors, [](const FieldFactor& factor) { return factor.blocks.front() > 1; });
    if (has_block || !structure.is_partial) structure.diagonalizable = !has_block;
    return structure;
}

}  // namespace jordan
