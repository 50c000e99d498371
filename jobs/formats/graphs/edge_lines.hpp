// The lines of an edge list, cut into fields in one way for the whole file.
#pragma once

#include "jobs/syntax/source.hpp"

namespace jordan {

struct EdgeLine {
    std::string_view text;
    /// Without the empty ones at the end.
    std::vector<std::string_view> fields{};
    /// If an arrow or a double dash says so.
    std::optional<bool> is_directed{};
    /// NetworkX ends a line with the attributes of the edge, as in {'weight': 2}.
    std::string_view attributes{};
};

struct EdgeLines {
    std::vector<EdgeLine> lines;
    std::vector<EdgeLine> comments;
};

EdgeLines edge_lines_of(const Source& source);

}  // namespace jordan
