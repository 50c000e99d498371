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

/// Fraction-free elimination of witnesses.
class WordSpan {
public:
    size_t insert(const WordRows& witnesses);
    WordRows cancel(WordRows vectors, const WordRows& witnesses, const WordRows& sources) const;

private:
    /// A vector, its coefficients on the witnesses inserted, and its coefficient on itself as it came in.
    using Row = std::array<double, 2 * small_order + row_padding>;
    Row reduced(const WordRows& witnesses, size_t row) const;

    struct Pivot {
        size_t column;
        double largest;
        Row row;
    };
    std::vector<Pivot> pivots_;
};

/// A map on row vectors, with a bound on how much it can magnify their largest entry.
struct WordMap {
    /// Row i is the image of e_i.
    WordRows images;
    double norm = 0;

    explicit WordMap(WordRows rows)
        : images(std::move(rows)), norm(images.largest() * static_cast<double>(images.rows())) {}
    WordRows operator()(const WordRows& block) const;
};

void add_to_diagonal(WordRows& square, double value);

class WordSpace {
public:
    using Block = WordRows;
    using Span = WordSpan;

    /// Works out f(A) for each of the monic factors.
    WordSpace(const WordMap& a, const Factorization& factors);

    size_t degree(size_t factor) const { return factors_[factor].base.degree(); }
    static Span empty_span() { return {}; }
    static void remove_contents(Block& block);
    Block times_a(const Block& block) const { return a_(block); }
    Block times_factor(size_t factor, const Block& block) const { return evaluated_[factor](block); }

private:
    const WordMap& a_;
    const Factorization& factors_;
    std::vector<WordMap> evaluated_;
};

}  // namespace jordan
