// With two parameters: the points at which the structure is not that of the curves through them, or the
// generic one if there are none.
#pragma once

#include "core/routes/parameters/strata.hpp"

namespace jordan {

/// The curves are settled. Outside them and the poles, the structure is the generic one.
std::vector<SpecialCase> special_points(Strata& strata, const std::vector<Hypersurface>& curves);

}  // namespace jordan
