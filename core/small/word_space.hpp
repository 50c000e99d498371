// Exact arithmetic over Q for a small integer matrix, in doubles that are checked to stay exact.
#pragma once

#include <exception>

#include "core/kernels/word_rows.hpp"
#include "core/numbers/polynomial.hpp"

namespace jordan {

/// The largest order for which words are tried first.
inline constexpr size_t small_order = 16;

/// Thrown where a number could outgrow a double. The caller takes the general way.
struct WordOverflow : std::exception {};

/// Divides a padded vector by its content, once the entries are large enough to repay the divisions.
void shrink(double* entries, size_t length);

/// Fraction-free elimination of witnesses.
class WordSpan {
public:
    size_t insert(const WordRows& witnesses);
    WordRows cancel(WordRows vectors, const WordRows& witnesses, const WordRows& sources) const;

private:
    /// A vector, its coefficients on the witnesses inserted, and its coefficient on itself as it came in.
    using Row = std::array<double, 2 * small_order + row_padding>;
    Row reduced(const WordRows& witnesses, size_t row) const;

    std::vector<std::pair<size_t, Row>> pivots_;
};

class WordSpace {
public:
    using Block = WordRows;
    using Span = WordSpan;

    /// Row i of `columns` is A e_i. The factors are monic.
    WordSpace(const WordRows& columns, double norm, const Factorization& factors)
        : columns_(columns), norm_(norm), factors_(factors) {}

    size_t degree(size_t factor) const { return factors_[factor].base.degree(); }
    Block times_a(const Block& block) const;
    Block times_factor(size_t factor, const Block& block) const;

private:
    const WordRows& columns_;
    double norm_;
    const Factorization& factors_;
};

}  // namespace jordan
