// Over K = Q(z), a matrix is also one over Q, of e times the order, which has the eigenvalues of all its
// conjugates. The routes of Q prove the blocks of that. One split prime then tells which factor over K has
// which of them.
#pragma once

#include "core/problem/claim.hpp"
#include "core/problem/structure.hpp"
#include "core/problem/tuning.hpp"
#include "core/routes/fields/split_prime.hpp"

namespace jordan {

/// The images of a matrix at the roots of one split prime, with their factors and blocks.
class ImageBlocks {
public:
    ImageBlocks(const FieldMatrix& matrix, SplitPrime split, const Tuning& tuning, Tasks& tasks);

    /// The first s for which no two conjugates of A + s z share an eigenvalue.
    std::optional<slong> separating_shift() const;
    /// From now on the images are those of A + s z.
    void shift_by(slong shift);

    /// For a factor of the matrix over Q, with its proven blocks: the factors over K of A + s z that divide
    /// it, with theirs. Nothing if this prime cannot prove them.
    std::optional<std::vector<FactorStructure>> factors_below(const Polynomial& norm, const Partition& blocks,
                                                              Tasks& tasks) const;

private:
    /// The claims of that image whose factors divide a squarefree polynomial.
    std::vector<const Claim*> dividing(const ModPolynomial& polynomial, size_t root, Tasks& tasks) const;

    const Field& field_;
    SplitPrime split_;
    /// For each root, in the order of `precedes`.
    std::vector<Claims> claims_;
};

/// The factors over K of a polynomial that is irreducible over Q. Nothing if this prime cannot find them.
std::optional<std::vector<FieldPolynomial>> factors_of_rational(const Polynomial& polynomial,
                                                                const SplitPrime& split, Tasks& tasks);

}  // namespace jordan
