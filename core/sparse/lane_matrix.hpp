// A sparse matrix modulo several primes at once, one in each lane of the vector kernels. Its indices are put
// in the order of the rows' lengths, which keeps its polynomials and lets the processor foresee where each
// row ends.
#pragma once

#include <array>

#include "core/kernels/word_rows.hpp"
#include "core/numbers/matrix.hpp"

namespace jordan {

inline constexpr size_t lane_count = row_padding;
using LanePrimes = std::array<ulong, lane_count>;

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
    LaneMatrix(const LanePattern& pattern, const LanePrimes& primes);

    LaneModuli moduli() const { return {moduli_[0], moduli_[1]}; }
    void apply(WordRows& y, const WordRows& x) const;

private:
    const LanePattern& pattern_;
    WordRows moduli_;
    WordRows residues_;
    WordRows scales_;
};

}  // namespace jordan
