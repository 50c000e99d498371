// What each column of an edge list holds, from its header or, without one, from its place.
#pragma once

#include "jobs/formats/graphs/edge_lines.hpp"

namespace jordan {

struct EdgeColumns {
    size_t source = 0;
    size_t target = 1;
    std::optional<size_t> weight;
    std::optional<size_t> direction;
    /// 0 without a header.
    size_t count = 0;
};

/// Takes the header, and the titles above it, off the lines. Warns where the lines could be read otherwise.
EdgeColumns take_edge_columns(EdgeLines& all, MatrixBuilder& builder);

}  // namespace jordan
