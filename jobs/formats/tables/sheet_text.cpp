#include "jobs/formats/tables/sheet_text.hpp"

#include <fmt/format.h>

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

std::string SheetText::why_too_wide() const {
    constexpr double largest_cheap_area = 1 << 24;
    if (cells_.empty()) return {};
    const Placed& lowest = *std::ranges::max_element(cells_, {}, &Placed::row);
    const Placed& rightmost = *std::ranges::max_element(cells_, {}, &Placed::column);
    const size_t height = lowest.row + 1 - std::ranges::min_element(cells_, {}, &Placed::row)->row;
    const size_t width = rightmost.column + 1 - std::ranges::min_element(cells_, {}, &Placed::column)->column;
    const auto [shorter, longer] = std::minmax(height, width);
    const bool may_be_a_matrix = longer < 2 * shorter && 16 * cells_.size() >= longer;
    if (may_be_a_matrix || static_cast<double>(height) * static_cast<double>(width) <= largest_cheap_area)
        return {};
    return fmt::format("{} reach to row {} and column {}, so some lie far from the matrix; delete those",
                       counted(cells_.size(), "cell"), lowest.row + 1, rightmost.column + 1);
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
