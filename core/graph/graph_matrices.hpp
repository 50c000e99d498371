// The other matrices of a graph, from its adjacency matrix A. The degree of a vertex is the sum of its row.
#pragma once

#include <array>
#include "core/numbers/field_matrix.hpp"

namespace jordan {

enum class GraphMatrix : uint8_t {
    adjacency,
    /// D - A.
    laplacian,
    /// D^-1 A. A vertex with no edge out keeps the walker.
    walk,
    /// It has a row for each non-zero entry, in the order of the rows. The arc i -> j leads to j -> l with
    /// the weight of that, unless l is i.
    nonbacktracking
};

inline constexpr std::array<std::string_view, 4> graph_matrix_names{"adjacency", "laplacian", "walk",
                                                                    "nonbacktracking"};

inline std::string_view name_of(GraphMatrix kind) {
    return graph_matrix_names.at(static_cast<size_t>(kind));
}

/// Refuses a result beyond these limits.
FieldMatrix graph_matrix(const FieldMatrix& adjacency, GraphMatrix kind, size_t most_order,
                         size_t most_bytes);

}  // namespace jordan
