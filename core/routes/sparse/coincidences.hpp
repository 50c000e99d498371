// A coincidence is a dependence among the constant terms of a Smith matrix that their pattern does not force,
// as between twins in a network. It is found modulo a prime and holds over Z. Put in the place of one of its
// lines, it shows in the pattern, and the largest matching shrinks.
#pragma once

#include <optional>

#include "core/routes/sparse/constant_part.hpp"
#include "core/routes/sparse/sparse_echelon.hpp"

namespace jordan {

struct Coincidences {
    /// For SmithMatrix::replace. There is at least one if `defect` is known and not 0.
    BySide<std::vector<SparseVector>> combinations;
    /// The rank falls short of the matching by at most this. Unknown if a core was left.
    std::optional<size_t> defect = 0;

    bool empty() const { return combinations[row_side].empty() && combinations[column_side].empty(); }
};

struct Search {
    Effort effort = Effort::cheap;
    /// Whether to take short coincidences that may not shrink the matching by themselves. Otherwise any that
    /// are found do shrink it.
    bool takes_partial = true;
};

Coincidences find_coincidences(ConstantPart& constants, Search search, const Tuning& tuning, Tasks& tasks);

}  // namespace jordan
