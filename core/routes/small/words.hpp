// The route of the lanes for the commonest jobs, whose numbers all fit words. At these orders the arithmetic
// is a microsecond or so, and big integers and the heap would cost several times that. The proof is the same.
#pragma once

#include "core/routes/small/word_polynomial.hpp"

namespace jordan {

/// The proven factors and blocks of the integer matrix with these entries, row by row. False if a number is
/// too large, or a prime unlucky. The order is from 1 to `word_order`.
bool solve_in_words(std::span<const slong> entries, size_t order, WordFactors& factors, Tasks& tasks);

}  // namespace jordan
