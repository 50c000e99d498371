// What follows from a Jordan-Krylov basis over a field other than Q, by the formulas of vectors.hpp.
#pragma once

#include "core/base/tasks.hpp"
#include "core/problem/field_structure.hpp"

namespace jordan {

void add_chains(const FieldOperator& a, FieldStructure& structure, Tasks& tasks);
FieldForm jordan_form(const FieldOperator& a, const FieldStructure& structure, Tasks& tasks);
/// J alone, by rows.
std::vector<FieldVector> form_of_blocks(const FieldStructure& structure);

}  // namespace jordan
