// matio believes the sizes that a file declares: it allocates by them, and does not hold them against the
// data that follow. So a file is walked first.
#pragma once

#include "jobs/formats/arrays/stored.hpp"

namespace jordan {

struct CheckedMat {
    /// The file for matio, with every size checked.
    std::string bytes;
    /// Those that were taken out of it.
    std::vector<Variable> variables{};
};

/// Unpacked within the limit, and with nothing but arrays of numbers and the structures and cells that hold
/// them.
CheckedMat checked_mat5(std::string_view bytes, const Source& source);

/// Whether the bytes are whole variables of level 4, which has no mark of its own.
bool is_mat4(std::string_view bytes);
/// Without its sparse matrices.
CheckedMat checked_mat4(std::string_view bytes, const Source& source);

}  // namespace jordan
