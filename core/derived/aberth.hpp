// The roots of a polynomial of high degree, by the iteration of Ehrlich and Aberth. Only the values of the
// polynomial need many digits. The iteration proves nothing; the discs at its end do.
#pragma once

#include "core/base/tasks.hpp"
#include "core/numbers/ball.hpp"

namespace jordan {

/// As `roots_of`, for an irreducible polynomial, with at least this many bits of each root.
std::vector<Ball> isolated_roots(const Polynomial& polynomial, slong bits, Tasks& tasks);

}  // namespace jordan
