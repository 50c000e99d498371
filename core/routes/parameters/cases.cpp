#include "core/routes/parameters/cases.hpp"

#include <set>

#include "core/numbers/rational_function.hpp"
#include "core/routes/parameters/points.hpp"

namespace jordan {
namespace {

/// Off these and the poles, no eigenvalues meet and no rank falls.
std::vector<Hypersurface> candidates_of(Strata& strata) {
    std::map<MultiPolynomial, bool> is_meeting;
    for (MultiPolynomial& each : strata.meetings()) is_meeting.emplace(std::move(each), true);
    if (!strata.generic().is_diagonalizable()) {
        for (MultiPolynomial& each : distinct_factors(strata.minor_on(nullptr, 0), strata.tasks()))
            is_meeting.emplace(std::move(each), false);
    }
    std::vector<Hypersurface> all;
    for (const auto& [equation, meets] : is_meeting) {
        if (has_parameter(equation) && !equation.divides(strata.family().denominator()))
            all.push_back({equation, meets});
    }
    return all;
}

/// For three parameters or more. It is shown only where nothing more can happen on a single hypersurface.
bool are_all_there_is(Strata& strata, const std::vector<Hypersurface>& candidates) {
    constexpr size_t largest_tried_order = 5;
    if (candidates.size() != 1) return candidates.empty();
    const Hypersurface& only = candidates[0];
    if (only.segre == strata.generic() || only.equation.total_degree() > 2 ||
        strata.family().order() > largest_tried_order)
        return false;
    const auto has_no_zero = [&](const MultiPolynomial& condition) {
        return !has_parameter(condition.divided(only.equation).second);
    };
    return (!only.is_meeting || has_no_zero(strata.subdiscriminant(only.segre.eigenvalues()))) &&
           (only.segre.is_diagonalizable() || has_no_zero(strata.minor_on(&only, 0)));
}

}  // namespace

SpecialCases special_cases(const FieldMatrix& matrix, const Structure& structure, Tasks& tasks) {
    const PhaseScope phase(tasks, Phase::proof);
    const size_t parameters = matrix.field->ring()->parameters();
    if (parameters == 0 || matrix.order() == 0) return {.undefined = {}, .is_complete = true};
    Strata strata(matrix, structure, tasks);
    SpecialCases special{zeros_and_poles(*matrix.field, {as_element(strata.family().denominator())}, tasks)};
    std::vector<Hypersurface> candidates = candidates_of(strata);
    tasks.for_each(candidates.size(), [&](size_t i) { strata.settle(candidates[i]); });
    for (const Hypersurface& each : candidates) {
        if (each.segre != strata.generic())
            special.cases.push_back({{as_element(each.equation)}, each.groups});
        if (each.is_meeting) special.meetings.push_back(as_element(each.equation));
    }
    if (parameters == 2)
        std::ranges::move(special_points(strata, candidates), std::back_inserter(special.cases));
    special.is_complete = parameters <= 2 || are_all_there_is(strata, candidates);
    return special;
}

FieldVector zeros_and_poles(const Field& field, const FieldVector& functions, Tasks& tasks) {
    std::set<MultiPolynomial> factors;
    for (const Element& function : functions) {
        const Quotient own = in_lowest_terms(field.ring(), function);
        for (const MultiPolynomial* part : {&own.above, &own.below}) {
            if (part->is_constant() || factors.contains(*part)) continue;
            std::ranges::copy_if(distinct_factors(*part, tasks), std::inserter(factors, factors.end()),
                                 has_parameter);
        }
    }
    FieldVector all;
    std::ranges::transform(factors, std::back_inserter(all), as_element);
    return all;
}

Element determinant_of(const Field& field, const SparseFieldRows& rows, Tasks& tasks) {
    PolynomialRows polynomials;
    for (const FieldVector& row : dense(rows)) {
        polynomials.emplace_back();
        for (const Element& entry : row) polynomials.back().push_back(as_polynomial(field.ring(), entry));
    }
    return as_element(determinant(std::move(polynomials), tasks));
}

}  // namespace jordan
