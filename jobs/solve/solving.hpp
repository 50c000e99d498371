// From a matrix as it was read to its answer, with the values that are asked for.
#pragma once

#include "jobs/solve/result.hpp"

namespace jordan {

/// The request is that of the settings, or asks for less.
void solve_into(Result& result, const FieldMatrix& matrix, const Settings& settings, const Request& request,
                Tasks& tasks);

}  // namespace jordan
