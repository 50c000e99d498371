// exp(A t), a polynomial in A, and their products with a vector, in balls. The precision is that of t, or of
// the coefficients.
#pragma once

#include "core/base/tasks.hpp"
#include "core/numbers/ball.hpp"
#include "core/numbers/field_matrix.hpp"

namespace jordan {

/// Row by row, from Arb.
std::vector<Ball> exponential_at(const FieldMatrix& matrix, const Ball& t, Tasks& tasks);

/// By a series of some 3 |A t| products with the non-zeros. Where that is far dearer than squaring the
/// matrix, it squares.
std::vector<Ball> exponential_at(const FieldMatrix& matrix, const Ball& t, const FieldVector& vector,
                                 Tasks& tasks);

/// By Paterson and Stockmeyer, row by row.
std::vector<Ball> polynomial_at(std::span<const Ball> polynomial, const FieldMatrix& matrix, Tasks& tasks);
std::vector<Ball> polynomial_at(std::span<const Ball> polynomial, const FieldMatrix& matrix,
                                const FieldVector& vector, Tasks& tasks);

}  // namespace jordan
