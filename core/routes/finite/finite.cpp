#include "core/routes/finite/finite.hpp"

#include <numeric>

#include "core/factoring/finite_factors.hpp"
#include "core/packed/packed_echelon.hpp"
#include "core/routes/finite/block_wiedemann.hpp"
#include "core/routes/finite/dense_finite.hpp"
#include "core/routes/finite/finite_network.hpp"

namespace jordan {
namespace {

bool suits_hulls(const RationalMatrix& pattern, const Tuning& tuning) {
    constexpr size_t least_order = 32;
    const size_t n = pattern.order();
    return tuning.forced == Forced::sparse || (n > least_order && 10 * pattern.nonzeros() <= n * n);
}

RationalMatrix numbers_of(const FieldMatrix& matrix, const FiniteScalars& scalars) {
    if (matrix.planes.size() == 1 && !matrix.packed && matrix.rational().is_integral())
        return matrix.rational().modulo(scalars.prime());
    std::vector<Entry> entries;
    matrix.for_entries([&](uint32_t row, uint32_t column, std::span<const Rational> coefficients) {
        entries.push_back({row, column, {scalars.number_of(coefficients)}});
    });
    return {matrix.order(), std::move(entries)};
}

/// Null unless a reader has packed them for this arithmetic.
const PackedRows* rows_as_read(const FieldMatrix& matrix, const PackedArithmetic& arithmetic) {
    return matrix.packed && matrix.packed->packing.degree() == arithmetic.packing().degree()
               ? &matrix.packed->rows
               : nullptr;
}

PackedRows images_of(const FieldMatrix& matrix, const PackedArithmetic& arithmetic, Tasks& tasks) {
    const PackedRows* const rows = rows_as_read(matrix, arithmetic);
    return rows != nullptr
               ? arithmetic.transposed(*rows)
               : packed_rows(numbers_of(matrix, arithmetic.scalars()).transposed(), arithmetic, tasks);
}

/// The entries lie in the field of the arithmetic.
Claims claims_over(const Problem& problem, const PackedArithmetic& arithmetic, Tasks& tasks) {
    const auto& [matrix, request] = problem;
    if (const PackedRows* const rows = rows_as_read(matrix, arithmetic))
        return dense_finite_claims(*rows, arithmetic, tasks);
    const RationalMatrix numbers = numbers_of(matrix, arithmetic.scalars());
    if (request.is_for_one_factor() && suits_hulls(numbers, request.tuning))
        return FiniteNetwork(numbers, arithmetic, request.tuning, tasks)
            .claims_of(arithmetic.scalars().numbers_of(request.factor.value()));
    return finite_claims(
        numbers, arithmetic, [](const Polynomial& /*factor*/) { return true; }, request.tuning, tasks);
}

/// Blocks do not change with the field, and an irreducible polynomial splits only if its degree shares a
/// prime with the field's.
Claims claims_from_prime_field(const Problem& problem, const PackedArithmetic& arithmetic, Tasks& tasks) {
    const PackedArithmetic prime(
        std::make_shared<const Field>(Field::prime(problem.field().characteristic())), problem.order());
    Claims claims;
    for (const Claim& claim : claims_over(problem, prime, tasks)) {
        const bool splits = std::gcd(claim.factor.degree(), problem.field().degree()) > 1;
        for (Power& each :
             splits ? finite_factors(claim.factor, arithmetic, tasks) : Factorization{{claim.factor}})
            claims.emplace_back(claim).factor = std::move(each.base);
    }
    return claims;
}

}  // namespace

Claims finite_claims(const RationalMatrix& numbers, const PackedArithmetic& arithmetic, const Wants& wants,
                     const Tuning& tuning, Tasks& tasks) {
    const PhaseScope phase(tasks, Phase::charpoly);
    return suits_hulls(numbers, tuning) ? FiniteNetwork(numbers, arithmetic, tuning, tasks).claims(wants)
                                        : dense_finite_claims(numbers, arithmetic, tasks);
}

Structure blocks_over_finite_field(const Problem& problem, Tasks& tasks) {
    const auto& [matrix, request] = problem;
    const PhaseScope phase(tasks, Phase::charpoly);
    const PackedArithmetic arithmetic(matrix.field, matrix.order());
    if (request.needs_vectors())
        return with_finite_vectors(problem, images_of(matrix, arithmetic, tasks), arithmetic, tasks);
    const size_t planes = matrix.packed ? matrix.packed->packing.degree() : matrix.planes.size();
    const bool lies_in_prime_field = planes == 1 && problem.field().degree() > 1 && !request.factor;
    Structure structure{matrix.field, matrix.order()};
    for (Claim& claim :
         (lies_in_prime_field ? claims_from_prime_field : claims_over)(problem, arithmetic, tasks))
        structure.factors.push_back(
            {arithmetic.scalars().elements(claim.factor), claim.multiplicity, std::move(claim.sizes)});
    return structure;
}

Estimate estimate_over_finite_field(const Problem& problem) {
    const auto& [matrix, request] = problem;
    const Field& field = problem.field();
    const RationalMatrix& pattern = *std::ranges::max_element(matrix.planes, {}, &RationalMatrix::nonzeros);
    const auto entries = static_cast<double>(matrix.order() + pattern.nonzeros());
    double cost = 0;
    double bytes = 0;
    if (request.needs_vectors() || matrix.packed || !suits_hulls(pattern, request.tuning)) {
        cost = (request.needs_vectors() ? 4 : 1) * cost_of_dense_finite(field, matrix.order());
        bytes = bytes_of_dense_finite(field, matrix.order()) + 24 * entries;
    } else {
        // A component leaves a core of a share of its order, and has a sequence of some hundred entries for
        // each vertex.
        const Components strong = strong_components(pattern);
        for (size_t part = 0; part < strong.size(); ++part) {
            const size_t n = strong[part].size();
            if (n == 1) continue;
            cost += std::min(cost_of_dense_finite(field, n),
                             2 * BlockWiedemann::cost(pattern.principal_submatrix(strong[part]), field) +
                                 cost_of_dense_finite(field, n / 3));
        }
        cost += 10'000 * entries;
        bytes = bytes_of_dense_finite(field, strong.largest() / 4) +
                600 * Packing(field).bytes_an_entry() * static_cast<double>(strong.largest()) + 250 * entries;
    }
    return {seconds_a_job + cost / multiply_adds_a_second, bytes};
}

std::optional<FieldRows> finite_preimages(const FieldMatrix& matrix, const FieldRows& vectors, Tasks& tasks) {
    const size_t n = matrix.order();
    const PackedArithmetic arithmetic(matrix.field, n);
    const FiniteScalars& scalars = arithmetic.scalars();
    PackedEchelon columns(arithmetic, n);
    if (columns.insert(images_of(matrix, arithmetic, tasks), &tasks) < n) return std::nullopt;
    const PackedRows rows = arithmetic.zeros(vectors.size(), n);
    for (size_t at = 0; at < rows.rows() * n; ++at)
        arithmetic.packing().set(rows[at / n], at % n,
                                 scalars.negative(scalars.number_of(vectors[at / n][at % n].coordinates())));
    const PackedRows found = columns.complements(rows);
    FieldRows result(rows.rows());
    for (size_t at = 0; at < rows.rows() * n; ++at)
        result[at / n].push_back(scalars.element(arithmetic.packing().get(found[at / n], at % n)));
    return result;
}

}  // namespace jordan
