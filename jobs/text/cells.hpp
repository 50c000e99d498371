// Delimited text, cut into cells.
#pragma once

#include <string_view>
#include <vector>

namespace jordan {

struct Cell {
    /// Trimmed, and without its quotes. A quote inside is still doubled.
    std::string_view text;
    bool is_quoted = false;
    /// It begins with a quote that nothing in the text closes.
    bool is_open = false;
};

/// Takes one row off the text. A quoted cell may hold delimiters and line ends. The delimiter ' ' stands
/// for any run of white space. A blank line gives no cells.
std::vector<Cell> take_row(std::string_view& text, char delimiter);

}  // namespace jordan
