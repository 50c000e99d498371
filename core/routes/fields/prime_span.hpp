// Linear algebra modulo a prime of any size, on residues from 0 to p - 1.
#pragma once

#include <optional>
#include "core/kernels/echelon.hpp"

namespace jordan {

/// y += c x.
void add_multiple(std::span<Integer> y, const Integer& c, std::span<const Integer> x, const Integer& prime);
void reduce(IntegerRows& rows, const Integer& prime);

/// As `Echelon`, to which it leaves the 23-bit primes.
class PrimeSpan {
public:
    PrimeSpan(size_t width, const Integer& prime);

    size_t rank() const { return on_kernels_ ? on_kernels_->rank() : pivots_.size(); }
    size_t insert(const IntegerRows& rows);
    IntegerRows coordinates(const IntegerRows& rows) const;

private:
    /// Clears the pivots' columns, and gives the multiples of U that it added.
    std::vector<Integer> clear(std::span<Integer> row) const;

    Integer prime_;
    std::optional<Echelon> on_kernels_;
    /// Row k of U is `inverse` times row k of the input plus these `multiples` of the rows of U before it.
    struct Pivot {
        size_t column;
        Integer inverse;
        std::vector<Integer> multiples;
        std::vector<Integer> row;
    };
    std::vector<Pivot> pivots_;
};

}  // namespace jordan
