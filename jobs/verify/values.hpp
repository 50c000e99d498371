// Checks the eigenvalues, the other forms, and the answers of a record.
#pragma once

#include "core/numbers/field_matrix.hpp"
#include "jobs/records/record_reader.hpp"

namespace jordan {

bool has_values(Json record);

/// Those of docs/values.md that are exact, and the radii. The factors have been checked. Throws a Rejection.
void check_values(Json record, const FieldMatrix& matrix, const Structure& claim);

/// Stability, limits, functions, parts or counts.
bool has_answers(Json record);

/// The structure has all factors, and has been checked. Gives what was checked only in part, if anything.
std::string check_answers(Json record, const FieldMatrix& matrix, const Structure& structure);

/// The generic structure has been checked. The claim is null if the record has no cases. Says whether none is
/// missing.
std::string check_cases(Json record, const FieldMatrix& matrix, const Structure& generic,
                        const SpecialCases* claim);

/// Thrown where a claim is neither shown nor refuted.
struct Undecided : std::runtime_error {
    using std::runtime_error::runtime_error;
};

}  // namespace jordan
