// The report of `solve`, for a mathematician's eyes.
#pragma once

#include "jobs/records/record.hpp"
#include "jobs/report/page.hpp"

namespace jordan {

/// Vectors and matrices beyond this order do not fit a page.
inline constexpr size_t largest_shown_order = 24;

/// Empty for a failure.
std::string report_of(const Result& result, Page& page);

/// Those of the extras that a report on a matrix of this order has room for.
Extras shown_in_report(const Extras& with, size_t order);

/// The error or the warnings, for standard error.
std::string asides_of(const Result& result);

}  // namespace jordan
