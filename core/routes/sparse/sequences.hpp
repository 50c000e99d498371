// The characteristic polynomial of a sparse matrix modulo several primes, from Wiedemann's sequences alone.
//
// The minimal polynomial m of the sequence v A^i u divides the characteristic polynomial c. Where a factor
// has several blocks, m lacks all but the largest. But A + u v has the characteristic polynomial c (1 - S),
// where S is the sum of the v A^i u / x^(i + 1), and most likely one block fewer for each factor; so that
// matrix is taken next.
#pragma once

#include "core/base/tasks.hpp"
#include "core/numbers/polynomial.hpp"
#include "core/problem/claim.hpp"
#include "core/routes/sparse/lane_matrix.hpp"

namespace jordan {

class Sequences {
public:
    Sequences(const LanePattern& pattern, const Lanes& primes);

    /// Multiply-adds for one prime and one sequence, of a degree up to this.
    static double cost(const RationalMatrix& matrix, size_t degree);

    /// The number of sequences so far.
    size_t count() const { return stages_.size(); }

    /// Takes one more sequence, which is known to have at most this degree. It reports a step for each term.
    void extend(size_t most_degree, PlannedWork& work);

    /// Likewise, but only so many terms as the characteristic polynomial needs, and not m. Another must
    /// follow.
    void pass_over(const Claims& proven, PlannedWork& work);

    /// The m of the last sequence, for each prime.
    const std::vector<ModPolynomial>& minimal() const { return minimal_; }

    /// The proven factors, without so many of their largest blocks. Their product divides the minors of order
    /// n - `blocks` of x I - A.
    static Factorization without_largest(const Claims& proven, size_t blocks);

    /// The degree of what is left of the characteristic polynomial without that product.
    static size_t degree_left(size_t order, const Claims& proven, size_t blocks);

    /// The characteristic polynomials at those primes where that product and m are all of the last matrix's.
    std::vector<ModPolynomial> characteristic_polynomials(const Claims& proven) const;

private:
    struct Stage {
        /// One row each, of integers for all primes.
        WordRows u;
        WordRows v;
        /// A row for each term of the sequence.
        WordRows terms;
    };

    /// At least so many terms, and an even number.
    void take_sequence(size_t count, PlannedWork& work);
    /// v M^i u, where M is the pattern's multiple of A with the updates so far.
    void find_terms(Stage& stage, PlannedWork& work) const;
    /// The product of the 1 - S before the last sequence, as a series in 1 / x of this length.
    ModPolynomial growth(size_t lane, size_t length) const;

    const LanePattern& pattern_;
    size_t order_;
    Lanes primes_;
    LaneMatrix a_;
    std::vector<Stage> stages_;
    std::vector<ModPolynomial> minimal_;
};

}  // namespace jordan
