// Products of big integers on the word kernels. A vector is cut into limbs, signed digits in a base 2^b,
// each a row of doubles; the product is then one matrix product and a carry, and its cost follows the
// true size of the numbers.
#pragma once

#include "core/kernels/residue_operator.hpp"

namespace jordan {

class LimbRows {
public:
    /// The rows [first, end) of `vectors`.
    LimbRows(const IntegerRows& vectors, size_t first, size_t end, unsigned limb_bits);
    /// Rows [k count, (k + 1) count) of `digits` hold limb k of the vectors, which may exceed the base.
    LimbRows(WordRows digits, size_t count, unsigned limb_bits)
        : digits_(std::move(digits)), count_(count), limb_bits_(limb_bits) {}

    const WordRows& digits() const { return digits_; }
    size_t count() const { return count_; }
    size_t limbs() const { return digits_.rows() / count_; }
    bool is_zero() const { return digits_.largest() == 0; }

    /// Adds c times vectors whose entries, times half the base, are at most 2^51.
    void add_multiple(const fmpz* c, const WordRows& vectors);
    /// Brings each digit to at most half the base, and drops zero limbs from the top.
    void carry();
    /// Sets the rows of `result` from `first_row` on.
    void write_to(IntegerRows& result, size_t first_row) const;
    /// The same for the products with `rows`, which must be exact on each limb.
    void project(const WordOperator& rows, IntegerRows& result, size_t first_row,
                 Tasks* helpers = nullptr) const;

private:
    WordRows digits_;
    size_t count_;
    unsigned limb_bits_;
};

/// Integers that are wanted modulo many 23-bit primes. The residues are one product of their limbs with the
/// powers of the base.
class Reductions {
public:
    Reductions() = default;
    /// Each run of `width` entries gets zeros up to `stride`.
    explicit Reductions(std::span<const Integer> entries, size_t width = 1, size_t stride = 1);

    size_t limbs() const { return limbs_.rows(); }
    Digest digest() const { return Digest().with(limbs_.rows(), std::span(limbs_[0], limbs_.size())); }
    /// For each prime, a row of `limbs` powers of the base 2^bits, times its scale if there are any.
    static WordRows powers(std::span<const ulong> primes, size_t limbs, unsigned bits = limb_bits,
                           std::span<const ulong> scales = {});
    /// A row for each prime.
    void write(Words residues, std::span<const ulong> primes, const WordRows& powers) const;

    /// A digit is then no larger than a residue of 23 bits.
    static constexpr unsigned limb_bits = 22;

private:
    WordRows limbs_;
};

/// An integer matrix, in as many limbs as its entries need; or in residues, if those are many.
class LimbOperator {
public:
    /// `vectors` is how many it will be applied to, if they are too few to repay any set-up.
    LimbOperator(const RationalMatrix& matrix, unsigned largest_limb_bits, Tasks& tasks,
                 double vectors = many);
    static constexpr double many = 100;

    /// About how many multiply-adds a product costs for each bit of the entries of one vector.
    static double cost_of_a_bit(const RationalMatrix& matrix);

    unsigned limb_bits() const { return limb_bits_; }
    /// For carried vectors. The digits of the result are at most 2^52, and are not carried.
    /// With `helpers`, a large dense product is split among them.
    LimbRows apply(const LimbRows& vectors, Tasks* helpers = nullptr) const;

private:
    size_t outputs_;
    unsigned limb_bits_;
    std::vector<WordOperator> planes_;
    std::optional<ResidueOperator> residues_;
};

}  // namespace jordan
