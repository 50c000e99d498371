// The characteristic polynomial of a cyclic matrix modulo many primes at once, from the sequence u A^i v.
// If its minimal polynomial has degree n, it is the characteristic polynomial. No elimination is needed,
// a sparse matrix costs its non-zero entries, and small entries allow primes of up to 46 bits.
#pragma once

#include "core/base/tasks.hpp"
#include "core/numbers/polynomial.hpp"
#include "core/routes/modular/residue_matrix.hpp"

namespace jordan {

class Wiedemann {
public:
    /// `bits` is about how many bits of primes will be asked for.
    Wiedemann(const PreparedMatrix& matrix, double bits, Tasks& tasks);

    ulong prime_limit() const { return prime_limit_; }
    /// Multiply-adds for one prime.
    double cost() const;

    /// At those of the primes where the sequence has degree n.
    std::vector<ModPolynomial> characteristic_polynomials(std::span<const ulong> primes,
                                                          Tasks* tasks = nullptr) const;

private:
    const PreparedMatrix& matrix_;
    /// The transpose of A^stride over Z, where stride > 1. One product with it yields `stride` terms.
    std::optional<WordOperator> giant_step_;
    size_t stride_ = 1;
    ulong prime_limit_ = limit_of_23_bit_primes;
};

/// For a sparse matrix: whether one sequence modulo this 23-bit prime shows that no eigenvalue repeats.
bool is_seen_to_be_simple(const RationalMatrix& matrix, ulong prime, Tasks& tasks);

/// Multiply-adds for `minimal_polynomial`, over the square of the degree.
inline constexpr double berlekamp_massey_cost = 30;

/// The minimal polynomial of a sequence of residues, by Berlekamp and Massey.
ModPolynomial minimal_polynomial(std::span<const double> sequence, ulong prime);

}  // namespace jordan
