// The way over a finite field: dense on packed rows, or along the sparse route.
#pragma once

#include "core/packed/arithmetic.hpp"
#include "core/problem/claim.hpp"
#include "core/routes/rational/rational.hpp"

namespace jordan {

/// As `find_blocks`.
Structure blocks_over_finite_field(const Problem& problem, Tasks& tasks);

Estimate estimate_over_finite_field(const Problem& problem);

/// All factors of a matrix of the numbers of elements. Those that `wants` accepts have their sizes.
Claims finite_claims(const RationalMatrix& numbers, const PackedArithmetic& arithmetic, const Wants& wants,
                     const Tuning& tuning, Tasks& tasks);

/// For each vector v, the x with A x = v. Nothing if A is singular.
std::optional<FieldRows> finite_preimages(const FieldMatrix& matrix, const FieldRows& vectors, Tasks& tasks);

}  // namespace jordan
