// Typographic signs, as the plain ones that the readers know.
#pragma once

#include <string>

namespace jordan {

/// The result is UTF-8, and has no fences of Markdown. Lines keep their numbers.
std::string with_plain_signs(std::string text);

}  // namespace jordan
