// The sparse phase of an elimination. Each pivot is chosen to make little fill, after Markowitz: it lies in a
// shortest row or a shortest column.
#pragma once

#include "core/routes/sparse/residues.hpp"

namespace jordan {

/// Takes pivots while they cost less than they would on the dense kernels, times `patience`, in a core of at
/// most this order. Returns them, and leaves the other rows in `rows`, reduced.
std::vector<Pivot> markowitz_pivots(std::vector<ReducedRow>& rows, size_t width, const NarrowField& field,
                                    double patience, double largest_core);

}  // namespace jordan
