// A short monic polynomial with coefficients in words, and its factors, with nothing on the heap.
#pragma once

#include <array>
#include <optional>

#include "core/base/tasks.hpp"
#include "core/numbers/integer.hpp"

namespace jordan {

/// The largest degree, and the largest order of a matrix that stays in words.
inline constexpr size_t word_order = 20;

/// The coefficients have a modulus below this.
inline constexpr slong word_limit = slong{1} << 46;

struct WordPolynomial {
    size_t degree;
    /// From the constant up to the leading 1. The rest is not set.
    std::array<slong, word_order + 1> coefficients;

    /// Divides by `divisor` as often as it goes within `word_limit`, and says how often.
    size_t remove(const WordPolynomial& divisor);
};

struct WordFactor {
    WordPolynomial polynomial;
    /// The first is its exponent in the polynomial that was factored.
    std::array<uint8_t, word_order> blocks;
    size_t block_count;
};

struct WordFactors {
    std::array<WordFactor, word_order> all;
    size_t count = 0;

    std::span<WordFactor> list() { return {all.data(), count}; }
    std::span<const WordFactor> list() const { return {all.data(), count}; }
};

/// The irreducible factors, in the order of `precedes`. False if one does not fit.
bool factor_in_words(WordPolynomial polynomial, WordFactors& factors, Tasks& tasks);

}  // namespace jordan
