#include "core/solve.hpp"

#include <algorithm>

#include "core/base/error.hpp"
#include "core/decompose.hpp"
#include "core/derived/invariants.hpp"
#include "core/derived/vectors.hpp"
#include "core/exact/exact_pipeline.hpp"
#include "core/factoring/factor.hpp"

namespace jordan {
namespace {

void check_irreducible(const Polynomial& chosen, Tasks& tasks) {
    if (chosen.degree() == 0) refuse("the chosen factor is a constant");
    const Factorization parts = factor(chosen, tasks);
    if (parts.size() > 1 || parts.front().exponent > 1) {
        refuse("the chosen factor is reducible over Q: it has a factor of degree " +
               std::to_string(parts.front().base.degree()));
    }
}

Factorization factored_characteristic(const Polynomial& given, size_t order, Tasks& tasks) {
    if (given.degree() != order) {
        refuse("the given characteristic polynomial has degree " + std::to_string(given.degree()) +
               ", the matrix has order " + std::to_string(order));
    }
    return factor(given, tasks);
}

bool agree(const Claims& claims, const Factorization& factors) {
    return std::ranges::equal(claims, factors, [](const Claim& claim, const Power& power) {
        return claim.factor == power.base && claim.multiplicity == power.exponent;
    });
}

/// The user's basis as primitive integer rows.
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

void keep_only(const Polynomial& chosen, Structure& structure) {
    const size_t index = std::ranges::find(structure.factors, chosen, &FactorStructure::polynomial) -
                         structure.factors.begin();
    structure.is_partial = structure.factors.size() > 1;
    structure.factors = {std::move(structure.factors[index])};
    for (std::vector<size_t>& exponents : structure.annihilators) exponents = {exponents[index]};
}

}  // namespace

Structure solve(const RationalMatrix& matrix, const Request& request, Tasks& tasks) {
    if (request.factor) check_irreducible(*request.factor, tasks);
    const IntegerRows basis = request.basis ? checked_basis(*request.basis, matrix.order()) : IntegerRows();
    const Factorization given = request.characteristic
                                    ? factored_characteristic(*request.characteristic, matrix.order(), tasks)
                                    : Factorization{};

    // The invariants and the form are of the whole matrix, so they need every factor.
    const bool wants_all = !request.factor || request.with.invariants || request.with.form;
    const auto is_wanted = [&](const Polynomial& factor) { return wants_all || factor == *request.factor; };
    const Wants from_primes = [&](const Polynomial& factor) {
        return request.method == Method::automatic && is_wanted(factor);
    };
    Claims claims = proven_claims(matrix, from_primes, bases_of(given), request.tuning, tasks);
    if (request.characteristic && !agree(claims, given))
        refuse("the given polynomial is not the characteristic polynomial of the matrix");
    if (request.factor && std::ranges::find(claims, *request.factor, &Claim::factor) == claims.end()) {
        refuse("the chosen factor does not divide the characteristic polynomial");
    }

    Structure structure;
    structure.order = matrix.order();
    structure.factors.reserve(claims.size());
    bool needs_exact = request.with.annihilators || request.with.needs_basis();
    for (Claim& claim : claims) {
        // The exact method finds its own sizes, whatever the primes happened to settle on the way.
        if (claim.multiplicity > 1 && request.method == Method::exact) claim.sizes.clear();
        needs_exact = needs_exact || (claim.sizes.empty() && is_wanted(claim.factor));
        structure.factors.push_back(
            {std::move(claim.factor), claim.multiplicity, std::move(claim.sizes), {}, {}});
    }
    if (needs_exact && matrix.order() > 0) {
        std::vector<bool> wanted;
        for (const FactorStructure& factor : structure.factors)
            wanted.push_back(is_wanted(factor.polynomial));
        run_exact_pipeline(matrix, request, request.basis ? &basis : nullptr, wanted, structure, tasks);
    }
    if (request.with.chains || request.with.form) {
        const PhaseScope phase(tasks, Phase::vectors);
        if (request.with.chains) add_chains(matrix, structure, tasks);
        if (request.with.form) structure.form = jordan_form(matrix, structure);
    }
    if (request.with.invariants) structure.invariant_factors = invariant_factors(structure.factors);
    if (request.factor) keep_only(*request.factor, structure);
    structure.diagonalizable = is_diagonalizable(structure);
    return structure;
}

}  // namespace jordan
