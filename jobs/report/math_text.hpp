// Expressions for the eye. Beyond what records hold, a factor `pm` makes the sign of its term ±, `vector(a,
// b)` is a tuple, `factored(a, b)` a product that may break, and `long(123, 50)` a number of 50 digits that
// begins so.
#pragma once

#include <string>
#include <string_view>

namespace jordan {

/// "(1 ± √5)/2". Polynomials stay as the flags read them.
std::string math_for_terminal(std::string_view expression);
/// Long ones may break across lines.
std::string math_for_latex(std::string_view expression);

/// As it is, if it has at most that many characters. Or else long numbers are cut, and then the middle of a
/// sum.
std::string abridged(std::string_view expression, size_t room);

}  // namespace jordan
