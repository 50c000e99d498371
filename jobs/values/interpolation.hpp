// f(A) with no projector: it is p(A), for the polynomial p that agrees with f at the eigenvalues, as often as
// their largest blocks are long.
#pragma once

#include "core/base/tasks.hpp"
#include "core/expr/expr.hpp"
#include "core/numbers/ball.hpp"
#include "core/problem/structure.hpp"

namespace jordan {

/// Its coefficients. They are not finite where the precision is too low. Throws Undefined.
std::vector<Ball> interpolant(const Expr& f, const Structure& structure, slong precision, Tasks& tasks);

/// The same for a rational function, exactly. Nothing where it has a pole.
std::optional<FieldPolynomial> as_polynomial(const Expr& f, const Structure& structure);

}  // namespace jordan
