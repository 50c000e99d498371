// The formats of Fortran whose fields are all alike, such as (16I5), (1P,4E20.12) or (3(1X,1PE22.15)).
#pragma once

#include "jobs/syntax/source.hpp"

namespace jordan {

struct FortranFormat {
    /// Where the fields of a line begin.
    std::vector<size_t> starts;
    size_t width = 0;
    /// They apply to a number without a point, and to one without an exponent.
    uint64_t decimals = 0;
    uint64_t scale = 0;
};

/// Takes the next one off the line.
FortranFormat take_format(std::string_view& line, const Source& source);

}  // namespace jordan
