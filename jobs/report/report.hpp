// The reports of `solve` and `similar`, for a mathematician's eyes.
#pragma once

#include "jobs/report/page.hpp"
#include "jobs/solve/comparison.hpp"
#include "jobs/solve/solving.hpp"
#include "jobs/values/values.hpp"

namespace jordan {

/// Empty for a failure.
std::string report_of(const Result& result, Page& page);

std::string report_of(const Comparison& comparison, std::string_view first_name, std::string_view second_name,
                      Page& plain);

/// Those of the extras that a report on a matrix of this order has room for.
Extras shown_in_report(Extras with, size_t order, bool prefers_decimals);

/// These are parts of a report: stability and limits; functions and counts; and the steps that lead to the
/// form.
void report_long_run(const Result& result, Page& page);
void report_functions(const Result& result, Page& page);
void report_steps(const Result& result, Page& page);
/// With parameters: the generic structure and the cases; and where a generic form or function may fail.
void report_cases(const Structure& structure, Page& page);
void report_exceptions(const Result& result, Page& page);
/// Whether the columns of its P are Jordan chains.
bool has_chains_as_columns(const Result& result);

/// A matrix, or its product with the vector of the job. A long vector is cut.
void show_product(Expr name, const ExprRows& rows, const Result& result, Page& page);

/// The error or the warnings, for standard error.
std::string asides_of(const Result& result);

/// The special values of one parameter, or the real curves and points of two.
std::string picture_of_cases(std::string_view name, const Structure& structure);

/// There are roots for each factor. Over a finite field there are none, and the diagrams stand alone.
std::string picture_of(std::string_view name, const Structure& structure,
                       const std::vector<std::vector<Root>>& roots);

}  // namespace jordan
