// The constant terms of a Smith matrix, as a bipartite graph of rows and columns. A largest matching bounds
// their rank from above, with no arithmetic. By Dulmage and Mendelsohn they are block triangular, with a wide
// block, square blocks and a tall block on the diagonal, and the bound is met if each of those has full rank.
#pragma once

#include "core/routes/sparse/smith_matrix.hpp"

namespace jordan {

/// Lines of one diagonal block that must be independent: its rows, or the columns of the tall one.
struct Suspects {
    Side side = row_side;
    uint32_t block = 0;
    std::vector<uint32_t> lines{};
};

/// Lines as vectors. Index j in them stands for the line `places[j]` across.
struct LineVectors {
    std::vector<SparseVector> vectors;
    std::vector<uint32_t> places;
};

class ConstantPart {
public:
    explicit ConstantPart(const SmithMatrix& smith);

    /// After a change to the Smith matrix. Keeps what it can of the matching, and returns the size of a
    /// largest one.
    size_t match();
    const SmithMatrix& smith() const { return smith_; }
    Matching& matching() { return matching_; }

    /// Of each diagonal block whose full rank the pattern alone does not show.
    std::vector<Suspects> suspects();

    /// Their entries within the block. Calls for different blocks may run at once.
    LineVectors vectors_of(const Suspects& suspects);

private:
    size_t augment();
    void mark_reach(Side side, uint32_t block);
    void add_square_blocks(std::vector<Suspects>& suspects);
    std::vector<uint32_t> peeled(Side side, uint32_t block) const;

    const SmithMatrix& smith_;
    BySide<Incidence> links_;
    Matching matching_;
    BySide<std::vector<uint32_t>> block_of_;
    BySide<std::vector<uint32_t>> places_;
};

}  // namespace jordan
