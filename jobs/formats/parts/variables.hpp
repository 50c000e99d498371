// Expressions as the variables of a file.
#pragma once

#include "jobs/formats/parts/parts.hpp"

namespace jordan {

/// The name at the end of the text, which is taken off it. Empty if there is none.
std::string_view take_last_name(std::string_view& text);

/// Reads each expression for its shape, where there are several to choose from.
std::vector<Variable> with_shapes(std::vector<Part> expressions, const Source& source);

/// The number of entries in the first row of an expression, without reading them.
size_t likely_order(std::string_view expression);

}  // namespace jordan
