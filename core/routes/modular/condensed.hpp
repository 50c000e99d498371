// A modulo a prime, in a basis of Krylov chains that were grown side by side, so that the products with A are
// matrix products. In it A moves each basis vector to the next of its chain, and only the ends cost a row.
#pragma once

#include <functional>

#include "core/routes/modular/residue_matrix.hpp"

namespace jordan {

/// Writes the next integer vector to try into a zero row.
using Candidates = std::function<void(double*)>;

class Condensed {
public:
    /// Costs n products with A, and n^3 / 3 for the elimination.
    Condensed(const ResidueMatrix& a, size_t order, ulong prime, const Candidates& candidates, Tasks& tasks);

    /// The candidates that were taken, which generate the space; and one of them in the new basis.
    const WordRows& generators() const { return generators_; }
    void write_generator(size_t index, double* coordinates) const;

    void apply(double* y, const double* x) const;

private:
    /// A vector is in the basis, or depends on it. The places of the second kind count on from the order.
    using Place = size_t;

    size_t order_;
    Modulus modulus_;
    WordRows generators_;
    std::vector<Place> starts_;
    /// Of A times each basis vector.
    std::vector<Place> successors_;
    WordRows dependent_;
};

}  // namespace jordan
