// Rows and columns that are empty throughout are zeros, or mere spacing.
#include <algorithm>

#include "jobs/formats/tables/layout.hpp"

namespace jordan {
namespace {

/// Whether a gap has two or more lines on either side.
bool come_in_groups(const auto& lines, const auto& are_apart) {
    for (size_t i = 2; i + 2 <= lines.size(); ++i) {
        if (are_apart(lines[i - 1], lines[i])) return true;
    }
    return false;
}

bool has_neighbours(const std::vector<size_t>& columns) {
    return std::ranges::adjacent_find(columns, [](size_t left, size_t right) { return right == left + 1; }) !=
           columns.end();
}

bool is_a_grid_of_blocks(const GridRows& rows, const std::vector<size_t>& columns) {
    return has_neighbours(columns) &&
           come_in_groups(columns, [](size_t left, size_t right) { return right > left + 1; }) &&
           come_in_groups(rows, [](const GridRow* above, const GridRow* below) {
               return std::count(above->line.data(), below->line.data(), '\n') > 1;
           });
}

}  // namespace

void settle_empty_lines(Layout& layout, MatrixBuilder& builder) {
    GridRows& rows = layout.rows;
    std::vector<size_t>& columns = layout.columns;
    GridRows full_rows = rows;
    std::erase_if(full_rows, [](const GridRow* row) { return row->is_bare(); });
    // A row of zeros would have its label, and a column too.
    if (layout.label_column) rows = full_rows;
    std::vector<size_t> heights(columns.empty() ? 0 : columns.back() + 1);
    bool has_zero = false;
    for (const GridRow* row : full_rows) {
        for (size_t j = columns.empty() ? 0 : columns[0]; j < std::min(row->end(), heights.size()); ++j) {
            heights[j] += row->cells[j].kind == CellKind::empty ? 0 : 1;
            has_zero = has_zero || is_one_of(row->cells[j].text, {"0", "0.0", "0.00", "0,0"});
        }
    }
    std::vector<size_t> full_columns = columns;
    std::erase_if(full_columns, [&](size_t j) { return heights[j] == 0 && layout.column_label(j).empty(); });
    const bool has_gap =
        std::ranges::any_of(full_columns, [&](size_t j) { return heights[j] < full_rows.size(); });
    if (has_gap) builder.note("empty cells are 0");
    if (has_gap && has_zero) builder.warn({}, "empty cells are taken as 0, though other cells hold a 0");

    const EmptyLines given = builder.source().options.empty_lines;
    if (given == EmptyLines::zero || (full_columns == columns && full_rows == rows)) return;
    if (given == EmptyLines::automatic && layout.header == nullptr &&
        is_a_grid_of_blocks(full_rows, full_columns))
        builder.warn({},
                     "the blocks between the empty rows and columns are taken as one matrix, though they may "
                     "be several; say --empty-lines skip or --empty-lines split");
    const bool skipping_fits = full_columns.size() == full_rows.size() && !full_rows.empty();
    const bool both_fit = skipping_fits && columns.size() == rows.size() && !has_zero &&
                          layout.header == nullptr && given == EmptyLines::automatic;
    constexpr std::string_view question =
        "a whole row and a whole column are empty, and may be zeros or spacing; say which with --empty-lines "
        "zero or --empty-lines skip, or --empty-lines split for several matrices";
    if (both_fit && !has_gap) doubt(builder.source(), rows[0]->line, question);
    const bool is_skipped =
        given == EmptyLines::skip || (skipping_fits && (has_zero || !has_gap || layout.header != nullptr));
    if (is_skipped || layout.header != nullptr) columns = full_columns;
    if (is_skipped || full_rows.size() == columns.size()) rows = full_rows;
    // Spacing stands under a title, and at the ends.
    while (!layout.above.empty() && layout.header == nullptr && rows.size() > columns.size() &&
           rows.front()->is_bare())
        rows.erase(rows.begin());
    while (rows.size() > columns.size() && rows.back()->is_bare()) rows.pop_back();
    while (columns.size() > rows.size() && (full_columns.empty() || columns.back() > full_columns.back()))
        columns.pop_back();
    const bool has_zero_lines = rows.size() > full_rows.size() || columns.size() > full_columns.size();
    builder.note(has_zero_lines ? "empty rows or columns are zeros" : "empty rows or columns left out");
    // Without them, or without some, it would be square too.
    const bool has_both =
        rows.size() > full_rows.size() && columns.size() > full_columns.size() && !full_rows.empty();
    if (has_both && (skipping_fits || (rows.back()->is_bare() && columns.back() > full_columns.back()))) {
        builder.warn(rows[0]->line, question);
    } else if (has_zero_lines && rows.size() == columns.size() && (has_zero || !has_gap) &&
               !full_rows.empty()) {
        builder.warn({},
                     "an empty row or column is taken as zeros, though no other cell is left empty for 0; "
                     "say --empty-lines zero if that is right");
    }
}

}  // namespace jordan
