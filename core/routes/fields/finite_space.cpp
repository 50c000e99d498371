#include "core/routes/fields/finite_space.hpp"

#include "core/routes/fields/restriction.hpp"

namespace jordan {
namespace {

/// Row i e + k is z^k times row i.
IntegerRows with_multiples(const Field& field, const IntegerRows& rows) {
    const size_t e = field.degree();
    const size_t n = rows.width() / e;

    IntegerRows all(rows.rows() * e, rows.width());
    for (size_t row = 0; row < all.rows(); ++row) {
        if (row % e == 0) {
            all.assign(row, rows, row / e);
            continue;
        }
        std::ranges::copy(all[row - 1].first((e - 1) * n), all[row].subspan(n).begin());
        for (size_t k = 0; k < e; ++k)
            add_multiple(all[row].subspan(k * n, n), modulo(-field.modulus()[k], field.characteristic()),
                         all[row - 1].last(n), field.characteristic());
    }
    return all;
}

}  // namespace

size_t FiniteSpan::insert(const IntegerRows& rows) {
    return span_.insert(with_multiples(field_, rows)) / field_.degree();
}

FieldVector FiniteSpan::coordinates(const IntegerRows& row) const {
    const IntegerRows found = span_.coordinates(row);
    FieldVector vector;
    for (size_t at = 0; at < found.width(); at += field_.degree())
        vector.push_back(std::move(vector_over(field_, found[0].subspan(at, field_.degree())).front()));
    return vector;
}

IntegerRows FiniteSpan::cancel(IntegerRows vectors, const IntegerRows& witnesses,
                               const IntegerRows& sources) const {
    const IntegerRows parts = combine(span_.coordinates(witnesses), with_multiples(field_, sources));
    for (size_t i = 0; i < vectors.rows(); ++i) {
        for (size_t j = 0; j < vectors.width(); ++j) fmpz_sub(vectors[i][j], vectors[i][j], parts[i][j]);
    }
    reduce(vectors, field_.characteristic());
    return vectors;
}

FiniteSpace::FiniteSpace(const FieldMatrix& matrix, Tasks& tasks)
    : field_(*matrix.field), a_(restricted(matrix, 0, tasks)) {}

IntegerRows FiniteSpace::times_a(const Block& block) const {
    Block result = a_.apply(block);
    reduce(result, field_.characteristic());
    return result;
}

IntegerRows FiniteSpace::times_factor(size_t factor, const Block& block) const {
    const Block multiples = with_multiples(field_, block);
    Block result = block;
    for (size_t power = degree(factor); power-- > 0;) {
        result = times_a(result);
        const Coordinates coefficient = factors_[factor][power].coordinates();
        for (size_t k = 0; k < coefficient.size(); ++k) {
            const Integer& c = coefficient[k].numerator;
            for (size_t i = 0; i < block.rows(); ++i)
                add_multiple(result[i], c, multiples[i * field_.degree() + k], field_.characteristic());
        }
    }
    return result;
}

}  // namespace jordan
