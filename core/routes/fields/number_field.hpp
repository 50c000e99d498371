// Over K = Q(z), the matrix A + s z is taken as one over Q. For all but a few s, each of its factors there is
// the norm of one factor over K, with the same blocks and the same Jordan-Krylov basis. So every route and
// proof for Q serves.
#pragma once

#include "core/base/tasks.hpp"
#include "core/problem/field_structure.hpp"
#include "core/problem/request.hpp"
#include "core/problem/structure.hpp"

namespace jordan {

using RationalSolver = Structure (*)(const RationalMatrix&, const Request&, Tasks&);

/// All factors with their blocks, in no order; and the bases and annihilators that the request needs.
FieldStructure blocks_over_number_field(const FieldMatrix& matrix, const Request& request,
                                        RationalSolver solve, Tasks& tasks);

}  // namespace jordan
