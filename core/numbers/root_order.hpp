// Which root of a polynomial is meant. Ties are decided exactly, however close the roots lie.
#pragma once

#include "core/numbers/ball.hpp"

namespace jordan {

/// Among these roots of a squarefree polynomial, as `roots_of` gives them: the greatest real one; or else the
/// one with the greatest real part, and of those the highest.
Ball usual_root(const Polynomial& polynomial, const std::vector<Ball>& roots);

/// The product of the small integers that divide all its roots, which SymPy would take out.
Integer common_factor_of_roots(const Polynomial& polynomial);

/// SymPy's CRootOf(polynomial, index), for a squarefree polynomial. It refuses a case in which SymPy would
/// change the polynomial first, if that may change the order.
Ball root_with_index(const Polynomial& polynomial, size_t index);

}  // namespace jordan
