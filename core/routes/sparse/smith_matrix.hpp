// A square matrix over Z[x], as a list of terms. It starts as M - x I. The exponents of x in its Smith form
// are the sizes of the Jordan blocks of M at 0, and each operation here keeps them or shortens all alike.
#pragma once

#include <array>

#include "core/numbers/matrix.hpp"
#include "core/numbers/sparse_vector.hpp"
#include "core/packed/arithmetic.hpp"

namespace jordan {

/// Rows and columns are both *lines*, and what holds for one side holds for the other.
enum Side : size_t { row_side, column_side };

inline Side across(Side side) {
    return side == row_side ? column_side : row_side;
}

template <class T>
using BySide = std::array<T, 2>;

inline constexpr uint32_t unmatched = UINT32_MAX;

/// For each line, the line across that it is matched with, through a constant term.
using Matching = BySide<std::vector<uint32_t>>;

struct Term {
    BySide<uint32_t> lines;
    uint32_t power;
    Integer value;
};

/// Some terms, grouped by their lines of one side.
class Incidence {
public:
    struct Link {
        uint32_t across;
        uint32_t term;
    };

    /// The terms up to this power.
    void assign(std::span<const Term> terms, size_t order, Side side, uint32_t highest_power);

    std::span<const Link> operator[](uint32_t line) const {
        return {links_.data() + starts_[line], links_.data() + starts_[line + 1]};
    }

private:
    std::vector<uint32_t> starts_;
    std::vector<Link> links_;
};

class SmithMatrix {
public:
    /// M - x I, with each row cleared of its denominator.
    /// With an arithmetic, it is over that finite field, and its entries are the numbers of elements.
    SmithMatrix(const RationalMatrix& matrix, const PackedArithmetic* finite);

    /// Null over Z.
    const PackedArithmetic* finite() const { return finite_; }

    size_t order() const { return order_; }
    std::span<const Term> terms() const { return terms_; }
    /// About the machine words that the coefficients take.
    size_t words() const;

    /// Puts each combination of lines in the place of its last line, which is in no other combination.
    void replace(Side side, std::span<const SparseVector> combinations);

    /// For a largest matching of the constant terms, whose size is their rank. Shortens each block by the
    /// number returned, which is as far as the matching stays a largest one; no block is shorter than that.
    size_t shorten_blocks(const Matching& matching);

    /// A constant that is alone in its line clears the line across, so both go. The others are numbered anew,
    /// in the matching too.
    void drop_units(Matching& matching);

private:
    const PackedArithmetic* finite_;
    size_t order_;
    std::vector<Term> terms_;
    Incidence scratch_;
};

}  // namespace jordan
