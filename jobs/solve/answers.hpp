// What is made from the structure of a matrix: stability, limits, functions, parts and counts.
#pragma once

#include "jobs/manifest/settings.hpp"
#include "jobs/values/values.hpp"

namespace jordan {

/// The structure has all factors, if `needs_all_factors` says so. `vector` is null unless there is one.
void add_answers(WrittenValues& values, const FieldMatrix& matrix, const Structure& structure,
                 const FieldVector* vector, const Settings& settings, const Extras& with, Tasks& tasks);

bool needs_all_factors(const Settings& settings, const Extras& with, size_t order);

/// A basis of the eigenvectors at a number of the field that is an eigenvalue without a longer block.
SparseFieldRows eigenvectors_at(const FieldMatrix& matrix, const Element& eigenvalue, Tasks& tasks);

}  // namespace jordan
