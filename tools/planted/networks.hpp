// Sparse graphs of some plain kinds, with their vertices in random order.
#pragma once

#include <array>
#include <string_view>

#include "core/numbers/matrix.hpp"
#include "core/numbers/random.hpp"
#include "core/problem/structure.hpp"

namespace jordan {

inline constexpr std::array<std::string_view, 7> network_kinds{"path",     "star", "outtree", "mapping",
                                                               "debruijn", "dag",  "tree"};

struct PlantedNetwork {
    RationalMatrix matrix;
    /// For the kinds in which each vertex has at most one arc out, or one in. It is read off the graph.
    std::optional<Structure> truth;
};

PlantedNetwork plant_network(std::string_view kind, size_t order, Random& random);

}  // namespace jordan
