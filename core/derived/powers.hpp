// A^k for one k, and A^k v. A negative k needs an inverse. An entry may have `most_bits`, and the eigenvalues
// tell at once of most powers that would have more.
#pragma once

#include "core/base/tasks.hpp"
#include "core/numbers/field_matrix.hpp"
#include "core/problem/structure.hpp"

namespace jordan {

/// By repeated squaring. The structure may lack factors.
FieldRows exact_power(const FieldMatrix& matrix, const Structure& structure, const Integer& k,
                      size_t most_bits, Tasks& tasks);

/// Whether A^k v is taken by k products, so that the structure may lack factors.
bool is_taken_step_by_step(const Integer& k, size_t order);

/// Any other goes by x^k modulo a polynomial that kills v.
FieldVector exact_power(const FieldMatrix& matrix, const Structure& structure, const Integer& k,
                        const FieldVector& vector, size_t most_bits, Tasks& tasks);

/// The factors that v has a part in, each with the rank of that part as its one block. Where its Krylov space
/// is not small, they are all that A has.
Structure structure_on(const FieldVector& vector, const FieldMatrix& matrix, const Structure& structure,
                       Tasks& tasks);

}  // namespace jordan
