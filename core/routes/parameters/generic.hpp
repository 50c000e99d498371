// The generic structure of a matrix with parameters: the paper's pipeline over the rational functions.
#pragma once

#include "core/routes/rational/rational.hpp"

namespace jordan {

/// As `find_blocks`.
Structure generic_blocks(const Problem& problem, Tasks& tasks);

/// It is very rough.
Estimate estimate_with_parameters(const Problem& problem);

}  // namespace jordan
