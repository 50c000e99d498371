#include "core/chooser.hpp"

#include <algorithm>

#include "core/routes/fields/fields.hpp"
#include "core/routes/finite/finite.hpp"
#include "core/routes/modular/primes.hpp"
#include "core/routes/parameters/generic.hpp"
#include "core/routes/rational/prices.hpp"

namespace jordan {
namespace {

Estimate estimate_of_blocks(const Problem& problem, size_t threads) {
    if (problem.field().has_parameters()) return estimate_with_parameters(problem);
    if (problem.field().is_q()) return estimate_over_q(problem.matrix.rational(), problem.request, threads);
    return problem.field().is_finite() ? estimate_over_finite_field(problem)
                                       : estimate_over_number_field(problem, threads);
}

}  // namespace

Structure find_blocks(const Problem& problem, Tasks& tasks) {
    if (problem.field().has_parameters()) return generic_blocks(problem, tasks);
    if (problem.field().is_q()) return blocks_over_q(problem, tasks);
    return problem.field().is_finite() ? blocks_over_finite_field(problem, tasks)
                                       : blocks_over_number_field(problem, tasks);
}

Estimate estimate(const Problem& problem, size_t threads) {
    const Estimate total = estimate_of_blocks(problem, threads);
    if (!problem.request.with.has_matrices()) return total;
    // An entry has up to n numbers. In a large matrix that is to fit at all, most of them are 0.
    const auto n = static_cast<double>(problem.order());
    const double numbers = n * n * std::min(n, 100.0);
    return {total.seconds + 1e-6 * numbers, total.bytes + 100 * numbers};
}

bool is_small(const Problem& problem) {
    const Field& field = problem.field();
    const Extras& with = problem.request.with;
    if (field.has_parameters()) return false;
    if (!field.is_q() && (problem.order() * field.degree() > 32 || field.characteristic().bits() > 64))
        return false;
    // The pipeline in integers takes n^4 products of them.
    const bool takes_pipeline = problem.request.method == Method::exact || with.needs_basis() ||
                                with.annihilators || with.has_values();
    return std::ranges::all_of(problem.matrix.planes, [&](const RationalMatrix& plane) {
        return choose_route(plane, problem.request.tuning) == Route::small &&
               plane.common_denominator().bits() <= 256 &&
               (!takes_pipeline || (plane.order() <= 16 && plane.bits() <= 64));
    });
}

}  // namespace jordan
