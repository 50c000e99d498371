// Every value of the parameters at which the structure changes.
#pragma once

#include "core/base/tasks.hpp"
#include "core/numbers/field_matrix.hpp"
#include "core/problem/structure.hpp"

namespace jordan {

/// The structure is the generic one, with all factors.
SpecialCases special_cases(const FieldMatrix& matrix, const Structure& structure, Tasks& tasks);

/// The irreducible polynomials on which some of these rational functions is 0 or has a pole, each once.
FieldVector zeros_and_poles(const Field& field, const FieldVector& functions, Tasks& tasks);

/// Of a matrix of polynomials, up to a rational factor.
Element determinant_of(const Field& field, const SparseFieldRows& rows, Tasks& tasks);

}  // namespace jordan
