// Text pasted from a session of an algebra system.
#pragma once

#include <string>

namespace jordan {

/// Blanks out the prompts. If an input writes a matrix out, the outputs go too, as they only repeat it or
/// answer for it; otherwise the inputs go. Returns what was done, or nothing if the text is no session.
std::string remove_prompts(std::string& text);

}  // namespace jordan
