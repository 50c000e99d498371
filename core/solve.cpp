#include "core/solve.hpp"

#include <algorithm>

#include "core/base/error.hpp"
#include "core/derived/invariants.hpp"
#include "core/derived/vectors.hpp"
#include "core/factoring/factor.hpp"
#include "core/routes/exact/integer_pipeline.hpp"
#include "core/routes/rational/decompose.hpp"
#include "core/routes/rational/network.hpp"
#include "core/routes/rational/prices.hpp"
#include "core/routes/sparse/bases.hpp"

namespace jordan {
namespace {

void check_irreducible(const Polynomial& chosen, size_t order, Tasks& tasks) {
    if (chosen.degree() == 0) refuse("the chosen factor is a constant");
    if (chosen.degree() > order) {
        refuse("the chosen factor does not divide the characteristic polynomial: it has degree " +
               std::to_string(chosen.degree()) + ", the matrix has order " + std::to_string(order));
    }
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
    structure.factors = {std::move(structure.factors[index])};
    structure.is_partial = structure.factors.front().multiplicity * chosen.degree() < structure.order;
    for (std::vector<size_t>& exponents : structure.annihilators) exponents = {exponents[index]};
}

/// A record holds every entry of each vector, in 4 bytes or more; a basis holds them in 8 more.
void require_room_for_vectors(size_t order, const Claims& claims, const Wants& wants, const Extras& with,
                              Tasks& tasks) {
    double bytes_an_index = with.form ? 32 * static_cast<double>(order) : 0;
    for (const Claim& claim : claims) {
        if (!wants(claim.factor)) continue;
        bytes_an_index += static_cast<double>(claim.sizes.size() * (with.basis ? 12 : 8) +
                                              (with.chains ? 4 * claim.multiplicity : 0));
    }
    tasks.require_memory(bytes_an_index * static_cast<double>(order), "the vectors that --with asks for",
                         "leave them out, or choose a --factor with fewer blocks");
}

}  // namespace

Structure solve(const RationalMatrix& matrix, const Request& request, Tasks& tasks) {
    const Extras& with = request.with;
    if (request.factor) check_irreducible(*request.factor, matrix.order(), tasks);
    const IntegerRows basis = request.basis ? checked_basis(*request.basis, matrix.order()) : IntegerRows();
    const Factorization given = request.characteristic
                                    ? factored_characteristic(*request.characteristic, matrix.order(), tasks)
                                    : Factorization{};

    const Wants is_wanted = [&](const Polynomial& factor) {
        return request.wants_every_factor() || factor == *request.factor;
    };
    const bool is_automatic = request.method == Method::automatic;
    const bool is_sparse =
        is_automatic && !request.basis && choose_route(matrix, request.tuning) == Route::sparse;
    Claims claims;
    if (is_sparse && request.is_for_one_factor()) {
        const PhaseScope phase(tasks, Phase::elimination);
        claims = Network(matrix, request.tuning, tasks).claims_of(*request.factor);
    } else {
        const Wants from_route = [&](const Polynomial& factor) { return is_automatic && is_wanted(factor); };
        claims = proven_claims(matrix, from_route, bases_of(given), request.tuning, tasks);
    }
    if (request.characteristic && !agree(claims, given))
        refuse("the given polynomial is not the characteristic polynomial of the matrix");
    if (request.factor && std::ranges::find(claims, *request.factor, &Claim::factor) == claims.end()) {
        refuse("the chosen factor does not divide the characteristic polynomial");
    }

    std::vector<IntegerRows> bases;
    if (with.needs_basis()) require_room_for_vectors(matrix.order(), claims, is_wanted, with, tasks);
    if (with.needs_basis() && is_sparse)
        bases = sparse_bases(matrix, claims, is_wanted, request.tuning, tasks);
    // The exact method finds its own sizes, whatever was settled on the way to the factors.
    for (Claim& claim : claims) {
        if (claim.multiplicity > 1 && !is_automatic) claim.sizes.clear();
    }
    Structure structure = structure_of(matrix.order(), std::move(claims));
    for (size_t i = 0; i < bases.size(); ++i) structure.factors[i].basis = std::move(bases[i]);
    run_integer_pipeline(matrix, request, request.basis ? &basis : nullptr, is_wanted, structure, tasks);

    if (with.form) structure.form = jordan_form(matrix, structure, tasks);
    if (with.invariants) structure.invariant_factors = invariant_factors(structure.factors);
    if (request.factor) keep_only(*request.factor, structure);
    if (with.chains) add_chains(matrix, structure, tasks);
    structure.diagonalizable = is_diagonalizable(structure);
    return structure;
}

}  // namespace jordan
