// Over a finite field the arithmetic is exact as it stands. One spin gives the characteristic polynomial and
// generators of the space, and the paper's pipeline gives the blocks. Nothing is left to prove.
#include "core/routes/fields/fields.hpp"

#include <cmath>
#include <numeric>
#include "core/base/error.hpp"
#include "core/factoring/berlekamp.hpp"
#include "core/krylov/pipeline.hpp"
#include "core/numbers/finite_number.hpp"
#include "core/numbers/random.hpp"
#include "core/routes/fields/finite_space.hpp"
#include "core/routes/fields/restriction.hpp"
#include "core/routes/modular/modular_pipeline.hpp"
#include "core/routes/modular/spin.hpp"

namespace jordan {
namespace {

Presentation presentation_modulo(const RationalMatrix& matrix, ulong prime, Tasks& tasks) {
    const PhaseScope phase(tasks, Phase::spin);
    Random random(prime);
    const auto candidates = [&](double* vector) {
        for (size_t j = 0; j < matrix.order(); ++j) vector[j] = balanced(random.next() % prime, prime);
    };
    return spin(PreparedMatrix(matrix, tasks), prime, candidates, tasks).presentation;
}

FieldPolynomial over_prime_field(const Field& field, const Polynomial& residues) {
    FieldVector coefficients;
    for (size_t k = 0; k < residues.length(); ++k)
        coefficients.push_back(field.element(Rational{Integer::copy_of(residues.coefficient(k))}));
    return FieldPolynomial(std::move(coefficients));
}

/// The sizes alone, in the basis of the spin, where a product with A is little more than a shift.
std::vector<FactorStructure> sizes_on_kernels(const FieldMatrix& matrix, Tasks& tasks) {
    const ulong prime = fmpz_get_ui(matrix.field->characteristic());
    const Presentation presentation = presentation_modulo(matrix.rational(), prime, tasks);
    const Factorization factors = factors_modulo(product(presentation.diagonal()), tasks);
    std::vector<Partition> sizes = sizes_modulo(presentation, factors, tasks);
    std::vector<FactorStructure> found;
    for (size_t i = 0; i < factors.size(); ++i)
        found.push_back(
            {over_prime_field(*matrix.field, factors[i].base), factors[i].exponent, std::move(sizes[i])});
    return found;
}

struct FiniteSpin {
    IntegerRows generators;
    FieldPolynomial characteristic;
    /// The matrix in the basis of the chains, and where each of them starts.
    std::vector<FieldEntry> entries;
    std::vector<size_t> starts;
};

/// As in modular/spin.hpp. A vector that lies in the span so far, as happens often over a small field, is
/// passed over.
FiniteSpin spin_over(const FiniteSpace& space, Tasks& tasks) {
    constexpr size_t longest_run = 32;
    const PhaseScope phase(tasks, Phase::spin);
    const Field& field = space.field();
    FiniteSpin spun;
    spun.characteristic = {field.one()};
    FiniteSpan span = space.empty_span();
    Random random(1);
    while (span.rank() * field.degree() < space.width()) {
        IntegerRows generator(1, space.width());
        for (Integer& entry : generator[0]) entry = static_cast<slong>(random.next() >> 44);
        reduce(generator, field.characteristic());
        const size_t start = span.rank();
        IntegerRows next = generator;
        for (bool is_open = true; is_open;) {
            const IntegerRows run =
                krylov_rows(space, next, std::clamp<size_t>(span.rank() - start, 1, longest_run));
            const size_t inserted = span.insert(run);
            is_open = inserted == run.rows();
            next = is_open ? space.times_a(slice(run, inserted - 1, inserted))
                           : slice(run, inserted, inserted + 1);
        }
        if (span.rank() == start) continue;
        const FieldVector coordinates = span.coordinates(next);
        FieldVector relation;
        for (size_t k = start; k < coordinates.size(); ++k) relation.push_back(-coordinates[k]);
        relation.push_back(field.one());
        spun.characteristic = spun.characteristic * FieldPolynomial(std::move(relation));
        spun.generators.append(generator, 0);
        spun.starts.push_back(start);
        const auto last = static_cast<uint32_t>(span.rank() - 1);
        for (auto j = static_cast<uint32_t>(start); j < last; ++j)
            spun.entries.push_back({j + 1, j, field.one()});
        for (uint32_t i = 0; i <= last; ++i) spun.entries.push_back({i, last, coordinates[i]});
    }
    return spun;
}

std::vector<FieldPower> factors_of(const Field& field, const FieldPolynomial& polynomial, Tasks& tasks) {
    const PhaseScope phase(tasks, Phase::factor);
    if (field.degree() > 1 || field.characteristic().bits() > FLINT_BITS)
        return factors_over_finite(polynomial);
    const Polynomial residues = polynomial.primitive();
    std::vector<FieldPower> factors;
    for (const auto& [base, exponent] :
         factors_modulo(ModPolynomial(residues, fmpz_get_ui(field.characteristic())), tasks))
        factors.push_back({over_prime_field(field, base), exponent});
    return factors;
}

/// The unit vectors, or the user's.
IntegerRows basis_of(const FiniteSpace& space, size_t order, const Request& request) {
    IntegerRows vectors(order, space.width());
    for (size_t i = 0; i < order && !request.basis; ++i) vectors[i][i] = 1;
    if (!request.basis) return vectors;
    for (const auto& [row, column, value] : request.basis->entries())
        vectors[column][row] = space.field().reduced(value).numerator;
    if (space.empty_span().insert(vectors) < order)
        refuse("the columns of the basis are linearly dependent over " + space.field().name());
    return vectors;
}

}  // namespace

ModPolynomial characteristic_modulo(const RationalMatrix& matrix, ulong prime, Tasks& tasks) {
    return product(presentation_modulo(matrix, prime, tasks).diagonal());
}

Structure blocks_over_finite_field(const Problem& problem, Tasks& tasks) {
    const auto& [matrix, request] = problem;
    const Field& field = problem.field();
    const Extras& with = request.with;
    Structure structure{matrix.field, matrix.order()};
    const bool takes_basis = request.method == Method::exact || with.annihilators || request.basis;
    if (field.degree() == 1 && fmpz_cmp_ui(field.characteristic(), limit_of_23_bit_primes) <= 0 &&
        !takes_basis && !with.needs_basis()) {
        structure.factors = sizes_on_kernels(matrix, tasks);
        return structure;
    }
    tasks.require_memory(sizeof(double) * std::pow(static_cast<double>(field.degree() * matrix.order()), 2),
                         "the elimination over " + field.name(), "take a smaller matrix or field");
    std::optional<FiniteSpace> space(std::in_place, matrix, tasks);
    FiniteSpin spun = spin_over(*space, tasks);
    std::vector<FieldPolynomial> factors;
    Goals goals;
    for (const auto& [base, exponent] : factors_of(field, spun.characteristic, tasks)) {
        structure.factors.push_back({base, exponent, {1}});
        factors.push_back(base);
        goals.add(exponent, exponent, exponent > 1 || with.needs_basis());
    }
    if (!takes_basis && std::ranges::count(goals.wanted, true) == 0) return structure;
    if (!takes_basis && !with.needs_basis()) {
        // Sizes do not depend on the basis, and in that of the chains a product with A is little more than a
        // shift.
        space.emplace(FieldMatrix::of(matrix.field, matrix.order(), spun.entries), tasks);
        spun.generators = IntegerRows(spun.starts.size(), space->width());
        for (size_t i = 0; i < spun.starts.size(); ++i) spun.generators[i][spun.starts[i]] = 1;
    }
    space->set_factors(std::move(factors));
    Variant variant = request.method == Method::exact ? request.variant : Variant();
    variant.stop_early = variant.stop_early && !with.needs_basis();
    auto found =
        jordan_blocks(*space, takes_basis ? basis_of(*space, matrix.order(), request) : spun.generators,
                      goals, variant, tasks);
    for (size_t i = 0; i < structure.factors.size(); ++i) {
        FactorStructure& factor = structure.factors[i];
        if (goals.wanted[i]) factor.blocks = std::move(found.factors[i].sizes);
        ensure(std::reduce(factor.blocks.begin(), factor.blocks.end()) == factor.multiplicity,
               "the blocks fill the primary space");
        for (size_t k = 0; k < factor.blocks.size() && with.needs_basis(); ++k)
            factor.basis.push_back(sparse(vector_over(field, found.factors[i].heads[k][0])));
    }
    if (with.annihilators) structure.annihilators = std::move(found.annihilators);
    return structure;
}

}  // namespace jordan
