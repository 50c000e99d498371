// The polynomials of the chains of a small matrix, times det D, modulo more and more primes. They are held as
// Garner's digits of least modulus, so a prime that confirms them adds only zeros.
#pragma once

#include <array>

#include "core/kernels/word_rows.hpp"
#include "core/numbers/polynomial.hpp"
#include "core/routes/small/chain_residues.hpp"
#include "core/routes/small/small.hpp"

namespace jordan {

class LiftedChains {
public:
    explicit LiftedChains(const RationalMatrix& matrix);

    /// Takes primes until they have more bits than this. False if one is unlucky, or they run out.
    bool extend(double bits);
    /// At most log2 of the product of the primes taken.
    double bits() const;
    /// How many of them have changed the lifts.
    size_t digits() const { return longest_; }
    const Integer& denominators() const { return denominators_; }

    /// Primitive. Modulo each prime, the space is the direct sum of the F_p[x]/(r) over these r.
    std::vector<Polynomial> lifts() const;

private:
    void add_digits();

    size_t order_;
    Integer denominators_;
    ChainResidues<small_order> residues_;
    WordRows room_;
    double* digits_ = nullptr;

    size_t longest_ = 0;
};

}  // namespace jordan
