#include "core/routes/fields/finite_space.hpp"

#include "core/routes/fields/restriction.hpp"

namespace jordan {
namespace {

/// Row i e + k is z^k times row i.
IntegerRows with_multiples(const Field& field, const IntegerRows& rows) {
    const size_t e = field.degree();
    const size_t n = rows.width() / e;
    const Element z_to_e = field.reduced(Element::z_to(e));
    IntegerRows all(rows.rows() * e, rows.width());
    for (size_t row = 0; row < all.rows(); ++row) {
        if (row % e == 0) {
            all.assign(row, rows, row / e);
            continue;
        }
        std::ranges::copy(all[row - 1].first((e - 1) * n), all[row].subspan(n).begin());
        for (size_t k = 0; k < z_to_e.length(); ++k)
            add_multiple(all[row].subspan(k * n, n), z_to_e.coefficient(k).numerator, all[row - 1].last(n),
                         field.characteristic());
    }
    return all;
}

}  // namespace

size_t FiniteSpan::insert(const IntegerRows& rows) {
    return span_.insert(with_multiples(field_, rows)) / field_.degree();
}

FieldVector FiniteSpan::coordinates(const IntegerRows& row) const {
    const IntegerRows found = span_.coordinates(row);
    FieldVector vector(rank());
    for (size_t at = found.width(); at-- > 0;)
        vector[at / field_.degree()].set(at % field_.degree(), {found[0][at]});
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
        const Element& coefficient = factors_[factor][power];
        for (size_t k = 0; k < coefficient.length(); ++k) {
            const Integer c = coefficient.coefficient(k).numerator;
            for (size_t i = 0; i < block.rows(); ++i)
                add_multiple(result[i], c, multiples[i * field_.degree() + k], field_.characteristic());
        }
    }
    return result;
}

}  // namespace jordan
