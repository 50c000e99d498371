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

private:
    friend class LaneMatrix;

    const RationalMatrix& matrix_;
    std::vector<uint32_t> rows_;
    std::vector<size_t> starts_;
    std::vector<uint32_t> indices_;
    /// Empty if they are too long to serve every prime as they are.
    std::vector<double> numerators_;
    ulong prime_limit_;
};

/// A vector has a row for each entry, and a column for each prime.
class LaneMatrix {
public:
    /// No prime divides a denominator.
    LaneMatrix(const LanePattern& pattern, const Lanes& primes);

    void apply(WordRows& y, const WordRows& x) const;

private:
    const LanePattern& pattern_;
    Lanes primes_;
    WordRows residues_;
    WordRows scales_;
};

}  // namespace jordan
