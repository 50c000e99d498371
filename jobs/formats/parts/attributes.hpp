// What the columns of an edge list, and the attributes of an edge, mean by their names.
#pragma once

#include "jobs/syntax/source.hpp"

namespace jordan {

enum class Role {
    source,
    target,
    weight,
    /// Gephi's Type, or a column "directed".
    direction,
    /// An id, a label, a time or a style: no weight.
    aside,
    unknown
};

Role role_of(std::string_view name);

struct Attribute {
    std::string_view name;
    bool is_numeric = false;
};

/// Which of these weighs the edges, by --weights or by its name. If there is just one more of numbers, and
/// `takes_a_sole_one`, it is that. Other columns of numbers get a warning where they could be meant.
std::optional<size_t> choose_weight(std::span<const Attribute> attributes, bool takes_a_sole_one,
                                    MatrixBuilder& builder);

}  // namespace jordan
