// Chooses among the kernels that this processor can run.
#pragma once

#include <string_view>
#include <vector>

#include "core/kernels/kernels.hpp"

namespace jordan {

/// The widest first; the last is the portable twin.
std::vector<const Kernels*> available_kernels();

/// Sets the kernels of the whole process. All give the same answers.
void use_kernels(std::string_view name);

}  // namespace jordan
