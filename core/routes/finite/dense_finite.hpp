// The dense route over a finite field. One spin gives the characteristic polynomial and generators of the
// space, and the paper's pipeline gives the blocks. The arithmetic is exact as it stands, so nothing is left
// to prove.
#pragma once

#include "core/packed/arithmetic.hpp"
#include "core/problem/claim.hpp"
#include "core/problem/problem.hpp"
#include "core/problem/structure.hpp"

namespace jordan {

/// For a matrix of the numbers of elements.
PackedRows packed_rows(const RationalMatrix& numbers, const PackedArithmetic& arithmetic, Tasks& tasks);

/// All factors with their sizes.
Claims dense_finite_claims(const PackedRows& rows, const PackedArithmetic& arithmetic, Tasks& tasks);
Claims dense_finite_claims(const RationalMatrix& numbers, const PackedArithmetic& arithmetic, Tasks& tasks);

/// About what those take.
double cost_of_dense_finite(const Field& field, size_t order);
double bytes_of_dense_finite(const Field& field, size_t order);

/// The same with the vectors, the annihilators or the variant of the pipeline that the request names. Row j
/// of `images` is column j of A.
Structure with_finite_vectors(const Problem& problem, const PackedRows& images,
                              const PackedArithmetic& arithmetic, Tasks& tasks);

/// For polynomials that multiply to the characteristic one, as those of chains do. A factor that only one of
/// them has is given its one block. Any other is open, and has its exponents in them as its sizes.
Claims claims_of_chains(std::vector<Polynomial> polynomials, const PackedArithmetic& arithmetic,
                        Tasks& tasks);

}  // namespace jordan
