// The way over a number field.
#pragma once

#include "core/routes/rational/rational.hpp"

namespace jordan {

/// As `find_blocks`.
Structure blocks_over_number_field(const Problem& problem, Tasks& tasks);

Estimate estimate_over_number_field(const Problem& problem, size_t threads);

}  // namespace jordan
