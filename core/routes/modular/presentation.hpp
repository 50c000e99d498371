// A modulo a prime, in a basis of Krylov chains b_i, A b_i, ..., A^(d_i - 1) b_i. It is block triangular,
// with companion matrices on the diagonal, and is given by one relation for each chain:
//     r_i(A) b_i = sum over j < i of c_ij(A) b_j.
#pragma once

#include "core/kernels/word_rows.hpp"
#include "core/numbers/polynomial.hpp"

namespace jordan {

class Presentation {
public:
    Presentation() = default;
    /// Row i of `relations` holds the coordinates of A^(d_i) b_i.
    Presentation(ulong prime, std::span<const size_t> lengths, WordRows relations);

    ulong prime() const { return prime_; }
    size_t chains() const { return relations_.rows(); }
    /// Chain i has the coordinates [start(i), start(i + 1)).
    size_t start(size_t chain) const { return starts_[chain]; }
    const WordRows& relations() const { return relations_; }
    /// False if a relation names a later chain: the chains were cut short for this prime.
    bool is_triangular() const;

    /// The r_i. Their product is the characteristic polynomial.
    std::vector<ModPolynomial> diagonal() const;

    struct Reduced {
        /// b_i less the sum of (c_ij div r_i)(A) b_j. They generate the space as the b_i do.
        WordRows generators;
        /// Whether no division left a remainder. Then the space is the direct sum of the F_p[x]/(r_i).
        bool is_direct_sum;
    };
    Reduced reduced() const;

    void transfer(Archive& archive) { archive(prime_, starts_, relations_); }

private:
    ulong prime_ = 0;
    std::vector<size_t> starts_;
    WordRows relations_;
};

ModPolynomial product(std::span<const ModPolynomial> factors);

}  // namespace jordan
