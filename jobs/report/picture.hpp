// The spectrum in the complex plane, with a diagram of the blocks at each defective eigenvalue, as SVG.
#pragma once

#include "jobs/values/values.hpp"

namespace jordan {

/// There are roots for each factor. Over a finite field there are none, and the diagrams stand alone.
std::string picture_of(std::string_view name, const Structure& structure,
                       const std::vector<std::vector<Root>>& roots);

}  // namespace jordan
