// Checks the eigenvalues, the functions and the other forms of a record.
#pragma once

#include "core/numbers/field_matrix.hpp"
#include "jobs/records/record_reader.hpp"

namespace jordan {

bool has_values(Json record);

/// Those of docs/values.md that are exact, and the radii. The factors have been checked. Throws a Rejection.
void check_values(Json record, const FieldMatrix& matrix, const Structure& claim);

}  // namespace jordan
