// A sparse matrix modulo several primes at once, one in each lane of the vector kernels. Its indices are put
// in the order of the rows' lengths, which keeps its polynomials and lets the processor foresee where each
// row ends.
#pragma once

#include "core/numbers/matrix.hpp"
#include "core/routes/sparse/lanes.hpp"

namespace jordan {

/// What all primes share.
class LanePattern {
public:
    explicit LanePattern(const RationalMatrix& matrix);

    size_t order() const { return rows_.size(); }
    ulong prime_limit() const { return prime_limit_; }
    /// Products are with this multiple of the matrix: its common denominator where that saves work, or
    /// else 1.
    const Integer& scale() const { return scale_; }
    bool is_symmetric() const { return is_symmetric_; }

private:
    friend class LaneMatrix;

    /// Takes the numerators of this matrix if they serve every prime as they are, at no more than this cost a
    /// bit.
    bool take_numerators(const RationalMatrix& matrix, double& cost);
    double cost_of_a_bit(double of_a_term, double of_a_row, ulong prime_limit) const;

    const RationalMatrix& matrix_;
    bool is_symmetric_;
    Integer scale_ = 1;
    std::vector<uint32_t> rows_;
    std::vector<size_t> starts_;
    std::vector<uint32_t> offsets_;
    LaneValues kind_ = LaneValues::residues;
    /// Empty where each prime has residues of its own.
    std::vector<double> numerators_;
    ulong prime_limit_ = 0;
};

/// A vector has a row for each entry, and a column for each prime.
class LaneMatrix {
public:
    /// No prime divides a denominator.
    LaneMatrix(const LanePattern& pattern, const Lanes& primes);

    /// Times the scale of the pattern.
    void apply(WordRows& y, const WordRows& x) const;

private:
    const LanePattern& pattern_;
    Lanes primes_;
    WordRows residues_;
    WordRows scales_;
};

}  // namespace jordan
