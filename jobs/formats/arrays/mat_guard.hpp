// matio believes the sizes that a file declares: it allocates by them, and does not hold them against the
// data that follow. So a file is walked first.
#pragma once

#include "jobs/syntax/source.hpp"

namespace jordan {

/// A MAT file of level 5, unpacked within the limit, with every size checked, and with nothing but arrays of
/// numbers and the structures and cells that hold them.
std::string checked_mat5(std::string_view bytes, const Source& source);

/// Whether the bytes are whole variables of level 4, which has no mark of its own.
bool is_mat4(std::string_view bytes);

}  // namespace jordan
