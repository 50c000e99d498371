// Over a finite field the arithmetic is exact as it stands. One spin gives the characteristic polynomial and
// generators of the space, and the paper's pipeline gives the blocks. Nothing is left to prove.
#pragma once

#include "core/base/tasks.hpp"
#include "core/problem/field_structure.hpp"
#include "core/problem/request.hpp"

namespace jordan {

/// All factors with their blocks, in no order; and the bases and annihilators that the request needs.
FieldStructure blocks_over_finite_field(const FieldMatrix& matrix, const Request& request, Tasks& tasks);

/// Of the matrix modulo a 23-bit prime that divides no denominator.
ModPolynomial characteristic_modulo(const RationalMatrix& matrix, ulong prime, Tasks& tasks);

}  // namespace jordan
