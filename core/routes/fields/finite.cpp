#include "core/routes/fields/finite.hpp"

#include <cmath>
#include <numeric>
#include "core/base/error.hpp"
#include "core/factoring/berlekamp.hpp"
#include "core/krylov/pipeline.hpp"
#include "core/numbers/irreducible.hpp"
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

FieldPolynomial over_prime_field(const Polynomial& residues) {
    FieldPolynomial polynomial;
    for (size_t k = 0; k < residues.length(); ++k)
        polynomial.emplace_back(Rational{Integer::copy_of(residues.coefficient(k))});
    return polynomial;
}

/// The sizes alone, in the basis of the spin, where a product with A is little more than a shift.
std::vector<FieldFactor> sizes_on_kernels(const RationalMatrix& matrix, ulong prime, Tasks& tasks) {
    const Presentation presentation = presentation_modulo(matrix, prime, tasks);
    const Factorization factors = factors_modulo(product(presentation.diagonal()), tasks);
    std::vector<Partition> sizes = sizes_modulo(presentation, factors, tasks);
    std::vector<FieldFactor> found;
    for (size_t i = 0; i < factors.size(); ++i)
        found.push_back({over_prime_field(factors[i].base), factors[i].exponent, std::move(sizes[i])});
    return found;
}

struct FiniteSpin {
    IntegerRows generators;
    FieldPolynomial characteristic{Element::one()};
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
        FieldPolynomial relation;
        for (size_t k = start; k < coordinates.size(); ++k)
            relation.push_back(field.difference({}, coordinates[k]));
        relation.push_back(Element::one());
        spun.characteristic = product(field, spun.characteristic, relation);
        spun.generators.append(generator, 0);
        spun.starts.push_back(start);
        const auto last = static_cast<uint32_t>(span.rank() - 1);
        for (auto j = static_cast<uint32_t>(start); j < last; ++j)
            spun.entries.push_back({j + 1, j, Element::one()});
        for (uint32_t i = 0; i <= last; ++i) spun.entries.push_back({i, last, coordinates[i]});
    }
    return spun;
}

std::vector<FieldPower> factors_of(const Field& field, const FieldPolynomial& polynomial, Tasks& tasks) {
    const PhaseScope phase(tasks, Phase::factor);
    if (field.degree() > 1 || field.characteristic().bits() > FLINT_BITS)
        return factors_over_finite(field, polynomial);
    const Polynomial residues = Polynomial::filled(
        polynomial.size(), [&](Integer& each, size_t k) { each = polynomial[k].coefficient(0).numerator; });
    std::vector<FieldPower> factors;
    for (const auto& [base, exponent] :
         factors_modulo(ModPolynomial(residues, fmpz_get_ui(field.characteristic())), tasks))
        factors.push_back({over_prime_field(base), exponent});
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

FieldStructure blocks_over_finite_field(const FieldMatrix& matrix, const Request& request, Tasks& tasks) {
    const Field& field = *matrix.field;
    const Extras& with = request.with;
    FieldStructure structure{matrix.field, matrix.order()};
    const bool takes_basis = request.method == Method::exact || with.annihilators || request.basis;
    if (field.degree() == 1 && fmpz_cmp_ui(field.characteristic(), limit_of_23_bit_primes) <= 0 &&
        !takes_basis && !with.needs_basis()) {
        structure.factors =
            sizes_on_kernels(matrix.planes.front(), fmpz_get_ui(field.characteristic()), tasks);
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
        FieldFactor& factor = structure.factors[i];
        if (goals.wanted[i]) factor.blocks = std::move(found.factors[i].sizes);
        ensure(std::reduce(factor.blocks.begin(), factor.blocks.end()) == factor.multiplicity,
               "the blocks fill the primary space");
        for (size_t k = 0; k < factor.blocks.size() && with.needs_basis(); ++k)
            factor.basis.push_back(vector_over(field, found.factors[i].heads[k][0]));
    }
    if (with.annihilators) structure.annihilators = std::move(found.annihilators);
    return structure;
}

}  // namespace jordan
