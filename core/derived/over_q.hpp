// Q as a field like the others, for work that is written once for all of them.
#pragma once

#include "core/problem/field_structure.hpp"
#include "core/problem/structure.hpp"

namespace jordan {

const FieldPointer& rationals();

/// Monic.
FieldPolynomial over_q(const Polynomial& polynomial);
FieldMatrix over_q(RationalMatrix matrix);
FieldStructure over_q(const Structure& structure);

}  // namespace jordan
