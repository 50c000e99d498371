// A matrix of long integers, held modulo many 23-bit primes. With l limbs on each side, a product takes about
// 2 l products of words, where limb by limb it takes l^2. Vectors come and go as limbs, and both changes of
// representation are matrix products too.
#pragma once

#include <optional>

#include "core/kernels/word_operator.hpp"

namespace jordan {

class ResidueOperator {
public:
    /// A vector is taken in pieces, each about as long as an entry of the matrix.
    struct Plan {
        explicit Plan(const RationalMatrix& matrix);

        size_t piece_bits;
        size_t primes;
        /// In multiply-adds.
        double cost_of_a_piece;
        double cost_of_setting_up;
    };
    /// The tables grow as the square of this.
    static constexpr size_t most_primes = 2000;

    ResidueOperator(const RationalMatrix& matrix, unsigned largest_limb_bits, Tasks& tasks);

    unsigned limb_bits() const { return limb_bits_; }
    /// For the digits of `count` carried vectors, as in LimbRows. Those of the result are at most 2^52.
    WordRows apply(const WordRows& digits, size_t count) const;

private:
    void make_tables();
    void reduce_matrix(const RationalMatrix& matrix, Tasks& tasks);

    size_t outputs_;
    unsigned limb_bits_ = 0;
    size_t piece_limbs_ = 0;
    std::vector<ulong> primes_;
    std::vector<std::optional<WordOperator>> images_;
    /// With M the product of the primes, a row for each p: the powers of the base over M/p, modulo p.
    WordRows powers_;
    WordRows reciprocals_;
    /// A column for each M/p, and one for -M: their limbs.
    WordRows cofactors_;
};

}  // namespace jordan
