// A matrix whose square roots generate too large a field may still be similar to a rational one, by a
// diagonal of square roots.
#pragma once

#include "jobs/syntax/source.hpp"

namespace jordan {

/// That matrix, for these rational entries and formulas. Nothing unless each formula is a rational multiple
/// of a square root, and together they pass the limit on the degree.
std::optional<RationalMatrix> without_square_roots(const RationalMatrix& rational,
                                                   std::span<const FormulaEntry> formulas);

}  // namespace jordan
