#include "core/routes/exact/integer_space.hpp"

#include "core/base/error.hpp"
#include "core/base/stop.hpp"
#include "core/krylov/generating_set.hpp"
#include "core/numbers/random.hpp"
#include "core/routes/modular/primes.hpp"

namespace jordan {

namespace {

IntegerRows on_columns(const IntegerRows& rows, std::span<const uint32_t> columns) {
    IntegerRows result(rows.rows(), columns.size());
    for (size_t i = 0; i < rows.rows(); ++i) {
        for (size_t j = 0; j < columns.size(); ++j) result[i][j] = rows[i][columns[j]];
    }
    return result;
}

}  // namespace

size_t IntegerSpan::insert(const IntegerRows& witnesses) {
    const size_t count = shadow_.insert(residues_of(witnesses, prime_).view());
    for (size_t i = 0; i < count; ++i) witnesses_.append(witnesses, i);
    return count;
}

IntegerRows IntegerSpan::cancel(IntegerRows vectors, const IntegerRows& witnesses,
                                const IntegerRows& sources) {
    const size_t rank = witnesses_.rows();
    if (rank == 0) throw UnluckyPrime();
    if (inverse_.rows() != rank) {
        FlintMatrix inverse(rank, rank);
        ensure(fmpz_mat_inv(inverse, denominator_,
                            FlintMatrix(on_columns(witnesses_, shadow_.pivot_columns()))) != 0,
               "the pivots are independent");
        Integer common;
        fmpz_mat_content(common, inverse);
        fmpz_gcd(common, common, denominator_);
        fmpz_mat_scalar_divexact_fmpz(inverse, inverse, common);
        fmpz_divexact(denominator_, denominator_, common);
        inverse_ = inverse.take();
    }
    // Each witness is its row of `coefficients` times W, over its own least denominator.
    IntegerRows coefficients = combine(on_columns(witnesses, shadow_.pivot_columns()), inverse_);
    std::vector<Integer> relation(rank + 1);
    for (size_t i = 0; i < vectors.rows(); ++i) {
        throw_if_stopped();
        relation[0] = denominator_;
        std::ranges::move(coefficients[i], relation.begin() + 1);
        make_primitive(relation);
        std::move(relation.begin() + 1, relation.end(), coefficients[i].begin());
        for (Integer& entry : vectors[i]) fmpz_mul(entry, entry, relation[0]);
    }
    const IntegerRows parts = combine(coefficients, sources);
    for (size_t i = 0; i < vectors.rows(); ++i) {
        for (size_t j = 0; j < vectors.width(); ++j) fmpz_sub(vectors[i][j], vectors[i][j], parts[i][j]);
        make_primitive(vectors[i]);
    }
    return vectors;
}

std::optional<IntegerRows> IntegerSpan::echelon_form_spanning(const IntegerRows& vectors) const {
    const size_t rank = witnesses_.rows();
    if (rank == 0) return vectors.bits() == 0 ? std::optional(IntegerRows()) : std::nullopt;
    if (rank == vectors.width()) return IntegerRows::identity(rank);
    // This solver's cost follows the size of the solution, which is far below that of the determinant.
    const std::span<const uint32_t> pivots = shadow_.pivot_columns();
    const std::span<const uint32_t> others = shadow_.other_columns();
    FlintMatrix solution(rank, others.size());
    Integer denominator;
    ensure(fmpz_mat_solve_multi_mod_den(solution, denominator, FlintMatrix(on_columns(witnesses_, pivots)),
                                        FlintMatrix(on_columns(witnesses_, others))) != 0,
           "the pivots are independent");
    const IntegerRows rest = solution.take();
    IntegerRows expected = on_columns(vectors, others);
    for (size_t i = 0; i < expected.rows(); ++i) {
        for (Integer& entry : expected[i]) fmpz_mul(entry, entry, denominator);
    }
    if (combine(on_columns(vectors, pivots), rest) != expected) return std::nullopt;
    IntegerRows echelon(rank, vectors.width());
    for (size_t i = 0; i < rank; ++i) {
        throw_if_stopped();
        echelon[i][pivots[i]] = denominator;
        for (size_t j = 0; j < others.size(); ++j) echelon[i][others[j]] = rest[i][j];
        make_primitive(echelon[i]);
    }
    return echelon;
}

void IntegerSpace::evaluate_factors(Tasks& tasks) {
    const PhaseScope phase(tasks, Phase::f_of_a);
    const size_t n = a_.matrix().order();
    const IntegerRows identity = IntegerRows::identity(n);
    tasks.for_each(factors_.size(), [&](size_t factor) {
        // f(A) is dense, with entries about as long as f's. Horner's rule may stay cheaper.
        const double length = 1 + static_cast<double>(std::abs(fmpz_poly_max_bits(factors_[factor]))) / 12;
        if (length * static_cast<double>(n * n) >=
            static_cast<double>(degree(factor)) * WordOperator::cost(a_.matrix()))
            return;
        IntegerRows columns(n, n);
        tasks.for_ranges(n, vectors_in_a_task, [&](size_t begin, size_t end) {
            const IntegerRows part = times_factor(factor, slice(identity, begin, end));
            for (size_t i = begin; i < end; ++i) columns.assign(i, part, i - begin);
        });
        evaluated_[factor].emplace(RationalMatrix(columns.transposed()));
    });
}

IntegerRows IntegerSpace::times_factor(size_t factor, const Block& block) const {
    if (const auto& evaluated = evaluated_[factor]) return evaluated->apply(block);
    const Polynomial& f = factors_[factor];
    Block result;
    for (size_t power = f.degree(); power-- > 0;) {
        result = times_a(power + 1 == f.degree() ? block : result);
        if (fmpz_is_zero(f.coefficient(power))) continue;
        for (size_t i = 0; i < block.rows(); ++i) {
            for (size_t j = 0; j < block.width(); ++j) {
                if (!block[i][j].is_zero()) fmpz_addmul(result[i][j], block[i][j], f.coefficient(power));
            }
        }
    }
    return result;
}

IntegerRows IntegerSpace::random_vector() const {
    Random random(0);
    Block vector(1, a_.matrix().order());
    for (Integer& entry : vector[0]) entry = random.nonzero(20);
    return vector;
}

bool IntegerSpace::pairs_with(const Block& probe, const Block& vectors, size_t row) {
    Integer sum;
    for (size_t j = 0; j < vectors.width(); ++j) {
        if (!vectors[row][j].is_zero()) fmpz_addmul(sum, probe[0][j], vectors[row][j]);
    }
    return !sum.is_zero();
}

IntegerRows IntegerSpace::column_reduced(const Block& block) {
    for (Primes primes;;) {
        IntegerSpan span(block.width(), primes.next());
        for (size_t i = 0; i < block.rows(); ++i) span.insert(slice(block, i, i + 1));
        if (std::optional<Block> echelon = span.echelon_form_spanning(block)) return std::move(*echelon);
    }
}

}  // namespace jordan
