// From a matrix as it was read to its answer, over whichever field it has.
#pragma once

#include "core/routes/rational/estimate.hpp"
#include "jobs/records/record.hpp"

namespace jordan {

/// The request is that of the settings, or asks for less.
void solve_into(Result& result, const Reading& reading, const Settings& settings, const Request& request,
                Tasks& tasks);

const FieldPointer& field_of(const Reading& reading);
FieldMatrix matrix_over_any_field(const Reading& reading);

Estimate estimate(const Reading& reading, const Request& request, size_t threads);

/// Whether the matrix takes some milliseconds at most, so that it should share a task with others.
bool is_small_job(const Reading& reading, const Request& request);

}  // namespace jordan
