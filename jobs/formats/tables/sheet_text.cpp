#include "jobs/formats/tables/sheet_text.hpp"

#include <algorithm>

namespace jordan {

void SheetText::set(size_t row, size_t column, std::string_view text) {
    if (trimmed(text).empty()) return;
    source_.check_size(bytes_ += static_cast<double>(text.size() + 1), "the cells expand");
    std::string& cell = cells_.emplace_back(Placed{row, column, std::string(text)}).text;
    if (cell.find_first_of(",\"\n\r") == std::string::npos && !has("#%/", trimmed(text)[0])) return;
    std::ranges::replace_if(
        cell, [](char c) { return c == '\n' || c == '\r'; }, ' ');
    std::ranges::replace(cell, '"', '\'');
    cell = '"' + cell + '"';
}

std::string SheetText::finish() && {
    if (cells_.empty()) return {};
    const auto position = [](const Placed& cell) { return std::pair(cell.row, cell.column); };
    std::ranges::sort(cells_, {}, position);
    if (std::ranges::adjacent_find(cells_, {}, position) != cells_.end())
        source_.fail({}, "a cell is given twice");
    const auto [leftmost, rightmost] = std::ranges::minmax_element(cells_, {}, &Placed::column);
    const size_t end = rightmost->column + 1;
    const size_t height = cells_.back().row + 1;
    const bool is_filled = (height - cells_.front().row) * (end - leftmost->column) == cells_.size();
    const size_t left = is_filled ? leftmost->column : 0;
    source_.check_size(bytes_ + static_cast<double>(height) * static_cast<double>(end - left),
                       "the cells expand");
    std::string text(is_filled ? cells_.front().row : 0, '\n');
    auto cell = cells_.begin();
    for (size_t row = text.size(); row < height; ++row) {
        for (size_t column = left; column < end; ++column) {
            if (cell != cells_.end() && position(*cell) == std::pair(row, column)) text += cell++->text;
            text += column + 1 < end ? ',' : '\n';
        }
    }
    return text;
}

}  // namespace jordan
