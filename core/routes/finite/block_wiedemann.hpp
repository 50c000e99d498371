// The characteristic polynomial of a sparse matrix over a finite field, from the sequence U A^t Y of b rows
// and b columns at once. It takes 2 n / b products with A, about 3 b n^2 operations on packed rows, and
// memory for some b n entries.
#pragma once

#include "core/numbers/matrix.hpp"
#include "core/packed/arithmetic.hpp"
#include "core/problem/claim.hpp"

namespace jordan {

struct BlockWiedemann {
    /// The matrix holds the numbers of elements. The primary spaces of the `known` factors, which have their
    /// sizes, are left out. Each attempt has other random vectors, and a longer sequence.
    BlockWiedemann(const RationalMatrix& matrix, const Claims& known, size_t attempt,
                   const PackedArithmetic& arithmetic, Tasks& tasks);

    /// In multiply-adds.
    static double cost(const RationalMatrix& matrix, const Field& field);

    /// The diagonal of a triangular matrix of relations, the longest first. A factor with several blocks
    /// shows in several.
    std::vector<Polynomial> polynomials;
    /// Whether they are proven to present all that is left. It takes luck, and that no factor left has nearly
    /// b blocks.
    bool is_whole = false;
};

}  // namespace jordan
