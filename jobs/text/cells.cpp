#include "jobs/text/cells.hpp"

#include "jobs/text/strings.hpp"

namespace jordan {
namespace {

/// The place of the quote that closes the one at the start, if there is one.
size_t closing_quote(std::string_view text) {
    size_t at = text.find('"', 1);
    while (at != std::string_view::npos && at + 1 < text.size() && text[at + 1] == '"')
        at = text.find('"', at + 2);
    return at;
}

}  // namespace

std::vector<Cell> take_row(std::string_view& text, char delimiter) {
    const auto ends_cell = [delimiter](char c) {
        return c == '\n' || c == delimiter || (delimiter == ' ' && is_space(c));
    };
    const auto skip_blanks = [delimiter](std::string_view& rest) {
        while (!rest.empty() && is_space(rest[0]) && rest[0] != '\n' &&
               (delimiter == ' ' || rest[0] != delimiter))
            rest.remove_prefix(1);
    };
    std::vector<Cell> cells;
    for (;;) {
        skip_blanks(text);
        Cell cell;
        if (const size_t close = text.starts_with('"') ? closing_quote(text) : std::string_view::npos;
            close != std::string_view::npos) {
            std::string_view rest = text.substr(close + 1);
            if (delimiter != ' ') skip_blanks(rest);
            if (rest.empty() || ends_cell(rest[0])) {
                cell = {trimmed(text.substr(1, close - 1)), true};
                text = rest;
            }
        } else {
            cell.is_open = text.starts_with('"');
        }
        if (!cell.is_quoted) {
            size_t length = 0;
            while (length < text.size() && !ends_cell(text[length])) ++length;
            cell.text = trimmed(text.substr(0, length));
            text.remove_prefix(length);
        }
        const bool is_last = text.empty() || text[0] == '\n';
        if (cell.is_quoted || !cell.text.empty() || (delimiter != ' ' && (!is_last || !cells.empty())))
            cells.push_back(cell);
        if (!text.empty()) text.remove_prefix(1);
        if (is_last) return cells;
    }
}

}  // namespace jordan
