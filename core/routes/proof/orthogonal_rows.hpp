// Hadamard's bound is weak where rows are nearly parallel, as they are after a change of basis. Any lower
// triangular T with a unit diagonal gives another: no minor of x D - B exceeds the product of |t_i B| + (|x|
// + 1) |t_i D|.
#pragma once

#include "core/base/archive.hpp"
#include "core/base/tasks.hpp"
#include "core/numbers/matrix.hpp"

namespace jordan {

/// Upper bounds on |t_i B| and |t_i D|.
struct OrthogonalRow {
    double norm = 0;
    double denominator = 0;

    void transfer(Archive& archive) { archive(norm, denominator); }
};

/// For a T from Gram and Schmidt in floating point. Empty if the entries do not fit doubles.
std::vector<OrthogonalRow> orthogonal_rows(const RationalMatrix& matrix, Tasks& tasks);

}  // namespace jordan
