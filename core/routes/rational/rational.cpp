#include "core/routes/rational/rational.hpp"

#include "core/base/error.hpp"
#include "core/base/time_limit.hpp"
#include "core/factoring/factor.hpp"
#include "core/routes/exact/integer_pipeline.hpp"
#include "core/routes/rational/decompose.hpp"
#include "core/routes/rational/network.hpp"
#include "core/routes/rational/prices.hpp"
#include "core/routes/rational/repeated.hpp"
#include "core/routes/sparse/bases.hpp"

namespace jordan {
namespace {

/// The user's basis as primitive integer rows.
IntegerRows checked_basis(const RationalMatrix& columns) {
    IntegerRows vectors = columns.transposed().dense_numerators();
    if (static_cast<size_t>(fmpz_mat_rank(FlintMatrix(vectors))) != vectors.rows())
        refuse("the columns of the basis are linearly dependent");
    for (size_t i = 0; i < vectors.rows(); ++i) make_primitive(vectors[i]);
    return vectors;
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

/// For a dense matrix. Its polynomial may be short, or the Smith matrix of the factor may be quick, so each
/// has a share of the time that all primes would take.
std::optional<Claims> claims_of_chosen(const RationalMatrix& matrix, const Polynomial& chosen,
                                       const Wants& wants, const Tuning& tuning, Tasks& tasks) {
    if (!suits_matching(matrix, chosen.degree(), tuning) || !pays_to_skip_the_polynomial(matrix))
        return std::nullopt;
    const double seconds = seconds_of_all_primes(matrix);
    if (std::optional<Claims> claims = TimeLimit::attempt(
            tuning.patience * seconds / 16, [&] { return proven_claims(matrix, wants, {}, tuning, tasks); }))
        return claims;
    const PhaseScope phase(tasks, Phase::elimination);
    return TimeLimit::attempt(seconds / 2, [&] { return Network(matrix, tuning, tasks).claims_of(chosen); });
}

FactorStructure as_answer(Claim claim, Tasks& tasks) {
    FactorStructure factor{FieldPolynomial::of(claim.factor, tasks), claim.multiplicity,
                           std::move(claim.sizes)};
    for (size_t row = 0; row < claim.basis.rows(); ++row) {
        SparseFieldVector& vector = factor.basis.emplace_back();
        for (uint32_t j = 0; j < claim.basis.width(); ++j) {
            if (Integer& entry = claim.basis[row][j]; !entry.is_zero())
                vector.push_back({j, Element(Rational{std::move(entry)})});
        }
    }
    return factor;
}

}  // namespace

Structure blocks_over_q(const Problem& problem, Tasks& tasks) {
    const RationalMatrix& matrix = problem.matrix.rational();
    const Request& request = problem.request;
    const IntegerRows basis = request.basis ? checked_basis(*request.basis) : IntegerRows();
    const Polynomial chosen = request.factor ? request.factor->primitive() : Polynomial();
    // Those that need no vectors, once they are known.
    std::vector<Polynomial> simple;
    const Wants is_wanted = [&](const Polynomial& factor) {
        return (request.wants_every_factor() || factor == chosen) &&
               std::ranges::find(simple, factor) == simple.end();
    };
    const bool is_automatic = request.method == Method::automatic;
    const bool is_sparse =
        is_automatic && !request.basis && choose_route(matrix, request.tuning) == Route::sparse;

    // The pipeline over Q makes its vectors from all factors.
    const bool may_skip_factors = is_automatic && (is_sparse || !request.with.needs_basis());
    std::optional<Claims> found;
    if (is_sparse && request.is_for_one_factor()) {
        const PhaseScope phase(tasks, Phase::elimination);
        found = Network(matrix, request.tuning, tasks).claims_of(chosen);
    } else if (may_skip_factors && request.is_for_one_factor()) {
        found = claims_of_chosen(matrix, chosen, is_wanted, request.tuning, tasks);
    } else if (may_skip_factors && request.is_for_repeated_factors()) {
        found = repeated_claims(matrix, request.tuning, tasks);
    }
    if (!found) {
        const Wants from_route = [&](const Polynomial& factor) { return is_automatic && is_wanted(factor); };
        const Factorization given =
            request.characteristic ? factor(request.characteristic->primitive(), tasks) : Factorization();
        found = proven_claims(matrix, from_route, bases_of(given), request.tuning, tasks);
    }
    Claims& claims = *found;
    if (request.only_repeated && !request.with.form) {
        for (const Claim& claim : claims) {
            if (claim.multiplicity == 1) simple.push_back(claim.factor);
        }
    }
    if (request.with.needs_basis()) {
        require_room_for_vectors(matrix.order(), claims, is_wanted, request.with, tasks);
        if (is_sparse) add_sparse_bases(matrix, claims, is_wanted, request.tuning, tasks);
    }
    // The exact method finds its own sizes, whatever was settled on the way to the factors.
    for (Claim& claim : claims) {
        if (claim.multiplicity > 1 && !is_automatic) claim.sizes.clear();
    }
    Structure structure{rationals(), matrix.order()};
    std::tie(structure.annihilators, structure.reductions) =
        run_integer_pipeline(matrix, request, request.basis ? &basis : nullptr, is_wanted, claims, tasks);
    structure.factors.reserve(claims.size());
    for (Claim& claim : claims) structure.factors.push_back(as_answer(std::move(claim), tasks));
    return structure;
}

}  // namespace jordan
