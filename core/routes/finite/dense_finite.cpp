#include "core/routes/finite/dense_finite.hpp"

#include <map>
#include <numeric>

#include "core/factoring/berlekamp.hpp"
#include "core/factoring/finite_factors.hpp"
#include "core/krylov/pipeline.hpp"
#include "core/routes/finite/packed_space.hpp"
#include "core/routes/modular/modular_pipeline.hpp"
#include "core/routes/modular/spin.hpp"

namespace jordan {
namespace {

/// Between bytes and 23 bits, the kernels of Q's own primes are the quicker.
bool suits_doubles(const Field& field) {
    return field.degree() == 1 && field.characteristic().bits() > 8 &&
           fmpz_cmp_ui(field.characteristic(), limit_of_23_bit_primes) <= 0;
}

Claims claims_in_doubles(const RationalMatrix& matrix, ulong prime, Tasks& tasks) {
    const Presentation presentation = presentation_modulo(matrix, prime, tasks);
    const Factorization factors = factors_modulo(product(presentation.diagonal()), tasks);
    std::vector<Partition> sizes = sizes_modulo(presentation, factors, tasks);
    Claims claims;
    for (size_t i = 0; i < factors.size(); ++i)
        claims.push_back({factors[i].base, factors[i].exponent, std::move(sizes[i]), Proof::witnesses});
    return claims;
}

Claims claims_of(const PackedChains& chains, const PackedArithmetic& arithmetic, Tasks& tasks) {
    std::vector<Polynomial> polynomials;
    for (size_t i = 0; i < chains.count(); ++i) polynomials.push_back(chains.polynomial(i, arithmetic));
    return claims_of_chains(std::move(polynomials), arithmetic, tasks);
}

/// The pipeline applies each factor as often as its largest block may need. The chains give a guess at that,
/// which it checks.
JordanBlocks<PackedRows> with_guessed_bounds(const PackedSpace& space, const PackedRows& vectors, Goals goals,
                                             const Variant& variant, Tasks& tasks) {
    for (;;) {
        for (size_t i = 0; i < goals.bounds.size(); ++i)
            goals.bounds[i] = std::min(goals.multiplicities[i], goals.bounds[i] + goals.bounds[i] / 2 + 2);
        try {
            return jordan_blocks(space, vectors, goals, variant, tasks);
        } catch (const UnluckyPrime&) {
            ensure(goals.bounds != goals.multiplicities, "no block exceeds the multiplicity");
        }
    }
}

/// The quotient by the primary spaces of all factors but those of the space. They have this dimension.
PackedChains without_other_factors(const PackedSpace& space, const Goals& goals, size_t dimension) {
    PackedSpin spin(space);
    spin.reach(dimension, [&](const PackedRows& vector) {
        return apply_powers(space, vector, {&goals.multiplicities, 1}, 0, goals.wanted.size());
    });
    const size_t others = spin.chains().count();
    spin.reach(space.width());
    return spin.chains().without_first(others, space.arithmetic());
}

/// Sizes do not depend on the basis, and in that of the chains a product with A is little more than a shift.
void close_claims(Claims& claims, PackedChains chains, const PackedArithmetic& arithmetic, Tasks& tasks) {
    std::vector<Polynomial> factors;
    Goals goals;
    PackedPolynomial others(arithmetic, Polynomial{1});
    for (const Claim& claim : claims) {
        for (size_t k = 0; k < claim.multiplicity && !claim.is_open(); ++k)
            others = others * PackedPolynomial(arithmetic, claim.factor);
        if (!claim.is_open()) continue;
        factors.push_back(claim.factor);
        goals.add(claim.multiplicity, claim.sizes.front(), true);
    }
    // The other factors go through the pipeline as one, unless a second spin is cheaper than that for every
    // chain.
    if (const size_t n = chains.starts.back();
        4 * chains.count() * chains.count() * others.degree() > n * n) {
        PackedSpace whole(arithmetic, chains, tasks);
        whole.set_factors(factors);
        chains = without_other_factors(whole, goals, others.degree());
    } else if (others.degree() > 0) {
        factors.push_back(others.numbers());
        goals.add(1, 1, false);
    }
    PackedSpace space(arithmetic, chains, tasks);
    space.set_factors(std::move(factors));
    const PackedRows generators = chains.relations.blank(chains.count());
    for (size_t i = 0; i < chains.count(); ++i) arithmetic.packing().set(generators[i], chains.starts[i], 1);
    auto found = with_guessed_bounds(space, generators, std::move(goals), {}, tasks).factors;
    for (size_t i = 0; Claim & claim : claims) {
        if (!claim.is_open()) continue;
        claim.sizes = std::move(found[i++].sizes);
        claim.proof = Proof::witnesses;
    }
}

/// The unit vectors, or the user's.
PackedRows basis_of(const Problem& problem, const PackedArithmetic& arithmetic) {
    PackedRows vectors = arithmetic.zeros(problem.order(), problem.order());
    for (size_t i = 0; i < vectors.rows() && !problem.request.basis; ++i)
        arithmetic.packing().set(vectors[i], i, 1);
    if (!problem.request.basis) return vectors;
    for (const auto& [row, column, value] : problem.request.basis->entries())
        arithmetic.packing().set(vectors[column], row, problem.field().reduced(value).numerator);
    if (PackedEchelon(arithmetic, vectors.width()).insert(vectors) < vectors.rows())
        refuse("the columns of the basis are linearly dependent over " + problem.field().name());
    return vectors;
}

void require_room(const PackedArithmetic& arithmetic, size_t order, Tasks& tasks) {
    const Field& field = *arithmetic.scalars().field();
    tasks.require_memory(
        0.75 * bytes_of_dense_finite(field, order),
        "the dense route at order " + std::to_string(order) + " over " + field.name(),
        "on a sparse matrix, --factor with a small degree avoids it, unless --with asks for vectors");
}

}  // namespace

double cost_of_dense_finite(const Field& field, size_t order) {
    const auto n = static_cast<double>(order);
    // Each row that is added has its set-up too.
    return 2 * n * n *
           (n * (suits_doubles(field) ? 1 : PackedArithmetic::cost(field)) +
            20 * static_cast<double>(field.degree()));
}

double bytes_of_dense_finite(const Field& field, size_t order) {
    return 2 * PackedEchelon::bytes(Packing(field), order);
}

PackedRows packed_rows(const RationalMatrix& numbers, const PackedArithmetic& arithmetic, Tasks& tasks) {
    require_room(arithmetic, numbers.order(), tasks);
    PackedRows rows = arithmetic.zeros(numbers.order(), numbers.order());
    for (size_t i = 0; i < rows.rows(); ++i) {
        for (size_t k = 0; k < numbers.columns(i).size(); ++k)
            arithmetic.packing().set(rows[i], numbers.columns(i)[k], numbers.numerators(i)[k]);
    }
    return rows;
}

Claims claims_of_chains(std::vector<Polynomial> polynomials, const PackedArithmetic& arithmetic,
                        Tasks& tasks) {
    std::map<Polynomial, size_t, decltype(&precedes)> counts(precedes);
    for (Polynomial& each : polynomials) ++counts[std::move(each)];
    std::map<Polynomial, Partition, decltype(&precedes)> exponents(precedes);
    for (const auto& [polynomial, count] : counts) {
        for (Power& each : finite_factors(polynomial, arithmetic, tasks)) {
            Partition& own = exponents[std::move(each.base)];
            own.insert(own.end(), count, each.exponent);
        }
    }
    Claims claims;
    for (auto& [factor, sizes] : exponents) {
        std::ranges::sort(sizes, std::greater{});
        claims.push_back({factor, std::reduce(sizes.begin(), sizes.end()), sizes,
                          sizes.size() == 1 ? Proof::one_block : Proof::none});
    }
    return claims;
}

// The transpose has the same blocks, so the rows serve as the images.
Claims dense_finite_claims(const PackedRows& rows, const PackedArithmetic& arithmetic, Tasks& tasks) {
    require_room(arithmetic, rows.rows(), tasks);
    PackedChains chains = [&] {
        const PackedSpace space(arithmetic, rows, tasks);
        PackedSpin spin(space);
        spin.reach(rows.rows());
        return spin.chains();
    }();
    Claims claims = claims_of(chains, arithmetic, tasks);
    if (std::ranges::any_of(claims, &Claim::is_open))
        close_claims(claims, std::move(chains), arithmetic, tasks);
    return claims;
}

Claims dense_finite_claims(const RationalMatrix& numbers, const PackedArithmetic& arithmetic, Tasks& tasks) {
    const Field& field = *arithmetic.scalars().field();
    return suits_doubles(field)
               ? claims_in_doubles(numbers, fmpz_get_ui(field.characteristic()), tasks)
               : dense_finite_claims(packed_rows(numbers, arithmetic, tasks), arithmetic, tasks);
}

Structure with_finite_vectors(const Problem& problem, const PackedRows& images,
                              const PackedArithmetic& arithmetic, Tasks& tasks) {
    const Request& request = problem.request;
    const Extras& with = request.with;
    const size_t n = problem.order();
    require_room(arithmetic, n, tasks);
    PackedSpace space(arithmetic, images, tasks);
    PackedSpin spin(space);
    spin.reach(n);
    Structure structure{problem.matrix.field, n};
    std::vector<Polynomial> factors;
    Goals goals;
    for (Claim& claim : claims_of(spin.chains(), arithmetic, tasks)) {
        const FactorStructure& factor = structure.factors.emplace_back(
            FactorStructure{arithmetic.scalars().elements(claim.factor), claim.multiplicity, {1}});
        const bool is_shown = request.wants_every_factor() || factor.polynomial == request.factor;
        factors.push_back(std::move(claim.factor));
        goals.add(claim.multiplicity, claim.sizes.front(),
                  is_shown && (claim.multiplicity > 1 || with.needs_basis()));
    }
    space.set_factors(std::move(factors));
    Variant variant = request.method == Method::exact ? request.variant : Variant();
    variant.stop_early = variant.stop_early && !with.needs_basis();
    const bool takes_basis = request.method == Method::exact || with.annihilators || request.basis;
    auto found = with_guessed_bounds(space, takes_basis ? basis_of(problem, arithmetic) : spin.generators(),
                                     goals, variant, tasks);
    for (size_t i = 0; i < structure.factors.size(); ++i) {
        if (!goals.wanted[i]) continue;
        FactorStructure& factor = structure.factors[i];
        factor.blocks = std::move(found.factors[i].sizes);
        ensure(std::reduce(factor.blocks.begin(), factor.blocks.end()) == factor.multiplicity,
               "the blocks fill the primary space");
        for (size_t k = 0; k < factor.blocks.size() && with.needs_basis(); ++k) {
            const PackedRow head = found.factors[i].heads[k][0];
            SparseFieldVector& vector = factor.basis.emplace_back();
            for (uint32_t j = 0; (j = arithmetic.packing().first_nonzero(head, j, n)) < n; ++j)
                vector.push_back({j, arithmetic.scalars().element(arithmetic.packing().get(head, j))});
        }
    }
    if (with.annihilators) structure.annihilators = std::move(found.annihilators);
    return structure;
}

}  // namespace jordan
