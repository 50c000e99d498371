// Several tables in a file or on a sheet, with empty rows or columns between them.
#pragma once

#include "jobs/formats/parts/parts.hpp"

namespace jordan {

/// Of a table or a sheet: its tables, row by row; or else itself.
std::vector<Part> tables_in(const Part& whole, const Source& source);

}  // namespace jordan
