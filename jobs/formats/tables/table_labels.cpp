#include "jobs/formats/tables/table_labels.hpp"

#include <algorithm>

#include "jobs/text/strings.hpp"

namespace jordan {
namespace {

bool are_distinct(Names names) {
    std::ranges::sort(names);
    return !names.empty() && !names.front().empty() && std::ranges::adjacent_find(names) == names.end();
}

}  // namespace

Names names_across(const GridRow& row, size_t first_column) {
    Names names;
    for (size_t j = first_column, end = row.end; j < end; ++j) names.push_back(lowercase(row.at(j)));
    return names;
}

Names names_down(std::span<const GridRow* const> rows, size_t column) {
    Names names;
    for (const GridRow* row : rows) {
        if (!row->is_bare()) names.push_back(lowercase(row->at(column)));
    }
    return names;
}

bool is_numbering(const Names& names) {
    const size_t first = !names.empty() && names.front() == "1" ? 1 : 0;
    for (size_t i = 0; i < names.size(); ++i) {
        if (names[i] != std::to_string(first + i)) return false;
    }
    return !names.empty();
}

bool are_same_names(Names one, Names other) {
    std::ranges::sort(one);
    std::ranges::sort(other);
    return one == other && are_distinct(std::move(one));
}

bool has_numeric_labels(const Source& source, const GridRows& rows, size_t corner) {
    const GridRow& top = *rows.front();
    if (is_numeric(top.at(corner))) return false;
    const std::span<const GridRow* const> below = std::span(rows).subspan(1);
    const Names across = names_across(top, corner + 1);
    const Names down = names_down(below, corner);
    if (across.size() != down.size() || !are_distinct(across) || !are_distinct(down)) return false;
    const bool match = are_same_names(across, down) || (is_numbering(across) && is_numbering(down));
    if (!top.at(corner).empty())
        return across.size() > 1 && (are_same_names(across, down) ||
                                     (is_numbering(across) && std::ranges::none_of(down, is_numeric)));
    if (!std::ranges::all_of(down, is_numeric) || !std::ranges::all_of(across, is_numeric)) return true;

    // A file that leaves its zeros empty writes no 0, and one that writes them has no reason to leave one
    // out.
    bool has_zero = across.front() == "0";
    bool has_empty = false;
    for (const GridRow* row : below) {
        for (size_t j = corner; j <= corner + across.size() && !row->is_bare(); ++j) {
            has_zero = has_zero || row->at(j) == "0" || row->at(j) == "0.0";
            has_empty = has_empty || row->at(j).empty();
        }
    }
    const bool only_labels_quoted = top.cells[corner + 1].is_quoted && !below.front()->cells.back().is_quoted;
    if (only_labels_quoted || (has_zero && (match || !has_empty)) ||
        (match && !has_empty && across.size() > 1))
        return true;
    if (has_empty && !match) return false;
    doubt(source, top.start,
          "the corner is empty, so the first row and column may be labels, or entries with an empty cell for "
          "0; say which with --labels both or --labels none");
}

bool is_index_column(const GridRow& header, const GridRows& rows, size_t column) {
    const Names down = names_down(rows, column);
    const std::string corner = lowercase(header.at(column));
    return corner.empty() || are_same_names(down, names_across(header, column + 1)) ||
           (are_distinct(down) && is_one_of(corner, {"id", "index", "node", "vertex", "row", "name", "label",
                                                     "state", "from", "unnamed: 0"}));
}

}  // namespace jordan
