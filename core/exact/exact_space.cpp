#include "core/exact/exact_space.hpp"

#include "core/error.hpp"
#include "core/krylov/generating_set.hpp"
#include "core/numbers/random.hpp"

namespace jordan {

size_t ExactSpan::insert(const IntegerRows& witnesses) {
    const size_t count = shadow_.insert(residues_of(witnesses, prime_).view());
    for (size_t i = 0; i < count; ++i) witnesses_.append(witnesses, i);
    return count;
}

IntegerRows ExactSpan::on_pivots(const IntegerRows& rows) const {
    const auto pivots = shadow_.pivot_columns();
    IntegerRows result(rows.rows(), pivots.size());
    for (size_t i = 0; i < rows.rows(); ++i) {
        for (size_t j = 0; j < pivots.size(); ++j) result[i][j] = rows[i][pivots[j]];
    }
    return result;
}

IntegerRows ExactSpan::cancel(IntegerRows vectors, const IntegerRows& witnesses, const IntegerRows& sources) {
    const size_t rank = witnesses_.rows();
    if (rank == 0) throw UnluckyPrime();
    if (inverse_.rows() != rank) {
        FlintMatrix inverse(rank, rank);
        ensure(fmpz_mat_inv(inverse, denominator_, FlintMatrix(on_pivots(witnesses_))) != 0,
               "the pivots are independent");
        Integer common;
        fmpz_mat_content(common, inverse);
        fmpz_gcd(common, common, denominator_);
        fmpz_mat_scalar_divexact_fmpz(inverse, inverse, common);
        fmpz_divexact(denominator_, denominator_, common);
        inverse_ = inverse.take();
    }
    // Each witness is its row of `coefficients` times W, over its own least denominator.
    IntegerRows coefficients = combine(on_pivots(witnesses), inverse_);
    std::vector<Integer> relation(rank + 1);
    for (size_t i = 0; i < vectors.rows(); ++i) {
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

void ExactSpace::evaluate_factors(Tasks& tasks) {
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

IntegerRows ExactSpace::times_factor(size_t factor, const Block& block) const {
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

IntegerRows ExactSpace::random_vector() const {
    Random random(0);
    Block vector(1, a_.matrix().order());
    for (Integer& entry : vector[0]) entry = random.nonzero(20);
    return vector;
}

bool ExactSpace::pairs_with(const Block& probe, const Block& vectors, size_t row) {
    Integer sum;
    for (size_t j = 0; j < vectors.width(); ++j) {
        if (!vectors[row][j].is_zero()) fmpz_addmul(sum, probe[0][j], vectors[row][j]);
    }
    return !sum.is_zero();
}

IntegerRows ExactSpace::column_reduced(const Block& block) {
    if (block.rows() == 0) return block;
    FlintMatrix echelon(block.rows(), block.width());
    Integer denominator;
    const size_t rank = fmpz_mat_rref(echelon, denominator, FlintMatrix(block));
    Block reduced = slice(echelon.take(), 0, rank);
    for (size_t i = 0; i < rank; ++i) make_primitive(reduced[i]);
    return reduced;
}

}  // namespace jordan
