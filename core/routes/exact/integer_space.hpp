// The arithmetic over Q: an integer matrix, monic integer factors, and integer vectors kept primitive.
#pragma once

#include "core/base/tasks.hpp"
#include "core/kernels/echelon.hpp"
#include "core/numbers/polynomial.hpp"
#include "core/routes/exact/integer_operator.hpp"

namespace jordan {

/// The span of the witnesses. A prime picks the pivots: rows that are independent modulo it are so over Q.
/// A row that only seems dependent keeps its rank under `cancel`, which the elimination notices.
class IntegerSpan {
public:
    IntegerSpan(size_t width, ulong prime) : prime_(prime), shadow_(width, prime) {}

    size_t insert(const IntegerRows& witnesses);
    IntegerRows cancel(IntegerRows vectors, const IntegerRows& witnesses, const IntegerRows& sources);

    /// The span in reduced echelon form, with primitive rows. Nothing if one of `vectors` lies outside it.
    std::optional<IntegerRows> echelon_form_spanning(const IntegerRows& vectors) const;

private:
    ulong prime_;
    Echelon shadow_;
    IntegerRows witnesses_;
    /// The inverse of the witnesses on the pivots, over `denominator_`. It is stale if it has fewer rows.
    IntegerRows inverse_;
    Integer denominator_;
};

class IntegerSpace {
public:
    using Block = IntegerRows;
    using Span = IntegerSpan;

    IntegerSpace(RationalMatrix matrix, std::vector<Polynomial> factors)
        : a_(std::move(matrix)), factors_(std::move(factors)), evaluated_(factors_.size()) {}

    /// Works out f(A) for the factors, which pays if the blocks will hold about n vectors.
    void evaluate_factors(Tasks& tasks);

    /// The prime of the spans to come.
    void pick_pivots_by(ulong prime) { pivot_prime_ = prime; }
    Span empty_span() const { return {a_.matrix().order(), pivot_prime_}; }

    const RationalMatrix& matrix() const { return a_.matrix(); }
    const Polynomial& factor(size_t index) const { return factors_[index]; }
    size_t degree(size_t factor) const { return factors_[factor].degree(); }
    Block times_a(const Block& block) const { return a_.apply(block); }
    Block times_factor(size_t factor, const Block& block) const;

    IntegerSpace transposed() const { return {a_.matrix().transposed(), factors_}; }
    Block random_vector() const;
    static bool pairs_with(const Block& probe, const Block& vectors, size_t row);

    static void remove_contents(Block& block) {
        for (size_t i = 0; i < block.rows(); ++i) make_primitive(block[i]);
    }
    /// Primitive vectors in reduced echelon form with the same span.
    static Block column_reduced(const Block& block);

private:
    IntegerOperator a_;
    std::vector<Polynomial> factors_;
    std::vector<std::optional<IntegerOperator>> evaluated_;
    ulong pivot_prime_ = 0;
};

}  // namespace jordan
