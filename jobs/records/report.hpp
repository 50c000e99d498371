// The report of `solve`, for a mathematician's eyes.
#pragma once

#include "jobs/records/record.hpp"

namespace jordan {

/// Empty for a failure.
std::string report_of(const Result& result);

/// Those of the extras that a report on a matrix of this order has room for.
Extras shown_in_report(const Extras& with, size_t order);

/// The error or the warnings, for standard error.
std::string asides_of(const Result& result);

/// "4, 1×8".
std::string blocks_for_people(const Partition& blocks);

/// A polynomial as text, with long numbers and the middle of a long sum left out.
std::string shortened(std::string_view polynomial);

}  // namespace jordan
