// LaTeX's formulas, rewritten in the grammar of expressions.
#pragma once

#include "jobs/formats/source.hpp"

namespace jordan {

/// Takes a command with its backslash, or else one character.
std::string_view take_token(std::string_view& text);

/// Takes a group in braces, or else one token, and returns its inside.
std::string_view take_argument(std::string_view& text);

std::string expression_of(std::string_view formula, const Source& source, size_t depth = 0);

/// The body of an environment, as a list of rows. Empty and missing cells are zeros, and rows keep their
/// lines.
std::string rows_of_latex(std::string_view body, const Source& source, Account& account);

}  // namespace jordan
