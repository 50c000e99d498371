// A^k for one k, by repeated squaring.
#pragma once

#include "core/base/tasks.hpp"
#include "core/numbers/field_matrix.hpp"

namespace jordan {

/// Refuses it as soon as an entry has more than `most_bits`, or the next square would not fit the memory.
FieldRows exact_power(const FieldMatrix& matrix, const Integer& k, size_t most_bits, Tasks& tasks);

}  // namespace jordan
