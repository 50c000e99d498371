// An entry that is not rational, as it was written. It has a value only once its field is known.
//
// Its names are parameters, I, pi, the z of the field, its other letters with an @ before them, and the x of
// a polynomial. Its calls are sqrt, SymPy's CRootOf, zeta(n) for exp(2 pi i / n), and Z(p, d) for GAP's
// Z(p^d). Its exponents are rational, and its roots the principal ones.
#pragma once

#include <optional>

#include "core/expr/expr.hpp"

namespace jordan {

struct Formula {
    Expr tree;
    std::string_view text{};
};

struct FormulaEntry {
    uint32_t row = 0;
    uint32_t column = 0;
    Formula value;
};

inline bool is_letter_of_field(const Expr& expr) {
    return expr.is_name("z") || expr.word.starts_with('@');
}

/// The index of a root. Any beyond 2^30 is beyond the limit on fields too, and is cut to that.
size_t index_from(const Integer& index);

Expr root_of(Expr base, size_t index);
/// The index, if it is such a root of a rational number other than -1; or else 0.
size_t index_of_radical(const Expr& expr);
/// exp(pi i half_turns).
Expr unity_at(Rational half_turns);
/// exp, cos or sin at a rational multiple of pi, in roots of unity.
std::optional<Expr> circular(std::string_view name, const Expr& argument);
/// If it is a product of numbers, perhaps with a sign.
std::optional<Rational> rational_value(const Expr& expr);

/// False if that needs its value.
bool conjugate(Expr& expr);

/// With no zeta.
Expr for_sympy(Expr expr);

}  // namespace jordan
