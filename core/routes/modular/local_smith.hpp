// The exponents of f in the Smith form of a small matrix over F_p[x]. Entries are held in digits of base f,
// and pivots are a power of f times a unit. So f need not be irreducible, or even squarefree.
#pragma once

#include "core/kernels/word_rows.hpp"
#include "core/numbers/polynomial.hpp"

namespace jordan {

/// In a row of a square matrix over F_p[x], coefficient t of entry j stands at t times `coefficient_stride`
/// plus j.
inline size_t coefficient_stride(size_t order) {
    return round_up(order, row_padding);
}

enum class LastExponent { at_least, exactly };

/// For rising exponents v_1, v_2, ...: true only if f^(v_1 + ... + v_j) divides each minor of order j. Then
/// the first of them are exact, and with `exactly` the last is too. False if that is not so, or if no pivot
/// serves all roots of f at once. f is monic.
bool has_exponents(const WordRows& rows, const ModPolynomial& factor, std::span<const size_t> exponents,
                   LastExponent last);

/// In multiply-adds, for entries with `length` coefficients.
double cost_of_exponents(size_t order, size_t length, size_t degree, std::span<const size_t> exponents);

}  // namespace jordan
