// The way in for a matrix over a field other than Q.
#pragma once

#include "core/base/tasks.hpp"
#include "core/problem/field_structure.hpp"
#include "core/problem/request.hpp"

namespace jordan {

/// They take the place of those in the request, which are over Q. Neither need be monic.
struct FieldPolynomials {
    std::optional<FieldPolynomial> factor{};
    std::optional<FieldPolynomial> characteristic{};
};

/// As `solve`.
FieldStructure solve_over_field(const FieldMatrix& matrix, const Request& request,
                                const FieldPolynomials& given, Tasks& tasks);

}  // namespace jordan
