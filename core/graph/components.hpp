// The components of the directed graph of a matrix's non-zero entries.
#pragma once

#include "core/numbers/matrix.hpp"

namespace jordan {

/// A partition of the vertices. Each part lists its members in increasing order.
class Components {
public:
    /// Each label below `count` occurs.
    Components(std::vector<uint32_t> labels, size_t count);

    size_t size() const { return starts_.size() - 1; }
    std::span<const uint32_t> operator[](size_t part) const {
        return {members_.data() + starts_[part], members_.data() + starts_[part + 1]};
    }
    uint32_t part_of(uint32_t vertex) const { return labels_[vertex]; }
    size_t largest() const;

private:
    std::vector<uint32_t> labels_;
    std::vector<uint32_t> starts_;
    std::vector<uint32_t> members_;
};

/// The matrix is the direct sum of these blocks, so Jordan blocks add up over them.
Components weak_components(const RationalMatrix& matrix);

/// Where the arcs of vertex v go to heads[starts[v]], ..., heads[starts[v + 1] - 1]. No arc goes to a later
/// component.
Components strong_components(std::span<const size_t> starts, std::span<const uint32_t> heads);

/// The matrix is block triangular in these, so the characteristic polynomial is the product over them.
inline Components strong_components(const RationalMatrix& matrix) {
    return strong_components(matrix.row_starts(), matrix.all_columns());
}

}  // namespace jordan
