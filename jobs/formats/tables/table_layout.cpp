#include "jobs/formats/tables/table_layout.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <unordered_map>

#include "jobs/formats/tables/table_labels.hpp"
#include "jobs/text/strings.hpp"

namespace jordan {

GridRow::GridRow(std::vector<Cell> row, std::string_view place, bool is_after_blank)
    : cells(std::move(row)), start(place), follows_blank_line(is_after_blank), end(cells.size()) {
    while (end > 0 && cells[end - 1].text.empty()) --end;
    while (begin < end && cells[begin].text.empty()) ++begin;
}

void doubt(const Source& source, std::string_view piece, std::string_view cause) {
    throw Ambiguity(ErrorKind::input, fmt::format("{}: {}", source.place(piece), cause));
}

bool is_numeric(std::string_view cell) {
    if (is_number(cell)) return true;
    std::string digits(cell);
    std::erase_if(digits, [](char c) { return c == ',' || c == '.' || c == ' ' || c == '\''; });
    return is_number(digits);
}

bool is_text(std::string_view cell) {
    return !cell.empty() && !is_numeric(cell) && !is_missing_value(cell) &&
           (std::ranges::any_of(
                cell, [](char c) { return (is_letter(c) && c != 'i' && c != 'j') || (c & 0x80) != 0; }) ||
            cell.front() == '[' || std::ranges::none_of(cell, is_digit));
}

namespace {

size_t numbers_in(const GridRow& row) {
    return std::ranges::count_if(row.cells, is_numeric, &Cell::text);
}

bool is_total(std::string_view label) {
    return is_one_of(lowercase(label), {"total", "totals", "sum", "grand total"});
}

class LayoutFinder {
public:
    LayoutFinder(const Source& source, const std::vector<GridRow>& grid, char delimiter)
        : source_(source), delimiter_(delimiter) {
        for (const GridRow& row : grid) rows_.push_back(&row);
    }

    Layout run() && {
        const Labels given = source_.options.labels;
        take_text_header();
        take_titles();
        if (!rows_.empty() &&
            (given == Labels::automatic || given == Labels::both || given == Labels::columns) &&
            header_ == nullptr)
            take_numeric_header();
        if (rows_.empty()) source_.fail({}, "the file holds no rows of numbers");
        find_label_column();
        check_lengths();
        if (label_column_) std::erase_if(rows_, [](const GridRow* row) { return row->is_bare(); });
        choose_columns();
        match_labels();
        layout_.rows = std::move(rows_);
        return std::move(layout_);
    }

private:
    /// The first column in which a row of the data has anything.
    size_t left_edge() const {
        size_t edge = SIZE_MAX;
        for (const GridRow* row : rows_) edge = row->is_bare() ? edge : std::min(edge, row->begin);
        return edge == SIZE_MAX ? 0 : edge;
    }

    void drop_rows(size_t count) {
        for (size_t i = 0; i < count; ++i) {
            // MATLAB prints a common factor above the entries.
            if (!rows_[i]->is_bare() && rows_[i]->at(rows_[i]->end - 1).ends_with('*'))
                source_.fail(rows_[i]->start,
                             "the entries are printed with a common factor; print them with mat2str");
        }
        rows_.erase(rows_.begin(), rows_.begin() + static_cast<ptrdiff_t>(count));
        has_preamble_ = has_preamble_ || count > 0;
    }

    /// The last row of words before the first row of numbers alone, or of a label and several numbers.
    void take_text_header() {
        size_t count = 0;
        for (size_t i = 0; i < rows_.size(); ++i) {
            const GridRow& row = *rows_[i];
            const auto words = static_cast<size_t>(std::ranges::count_if(row.cells, is_text, &Cell::text));
            if (!row.is_bare() && (words == 0 || is_numeric(row.at(row.begin))) && numbers_in(row) > 0) break;
            if (numbers_in(row) == 0 && (words > 1 || (words == 1 && row.begin > 0))) count = i + 1;
        }
        if (count == 0 || count == rows_.size()) return;
        header_ = rows_[count - 1];
        headers_.assign(rows_.begin(), rows_.begin() + static_cast<ptrdiff_t>(count));
        drop_rows(count);
    }

    /// Rows on top that begin with a word and are not shaped like the rows of the data.
    void take_titles() {
        const auto last =
            std::find_if(rows_.rbegin(), rows_.rend(), [](const GridRow* row) { return !row->is_bare(); });
        if (last == rows_.rend()) return;
        const GridRow& sample = **last;
        const bool is_labelled = is_text(sample.at(sample.begin)) && source_.options.labels != Labels::none;
        size_t count = 0;
        for (size_t i = 0; rows_[i] != &sample; ++i) {
            const GridRow& row = *rows_[i];
            if (row.is_bare()) continue;
            const bool is_factor = row.at(row.end - 1) == "*";
            if (!is_text(row.at(row.begin)) && !is_factor) break;
            const bool is_full = row.cells.size() == sample.cells.size();
            const bool is_set_apart = rows_[i + 1]->follows_blank_line || rows_[i + 1]->is_bare();
            // A label with empty cells is a row of zeros, unless the table has a row too many with it.
            const bool is_spare = header_ == nullptr &&
                                  (rows_.size() - i >= sample.cells.size() || is_set_apart) &&
                                  numbers_in(row) + 2 < row.cells.size();
            const bool is_title =
                is_labelled
                    ? header_ == nullptr && (is_full ? is_spare && rows_.size() - i >= sample.cells.size()
                                                     : is_set_apart || numbers_in(row) == 0)
                    : !is_full || is_set_apart || numbers_in(row) + 1 < row.cells.size() ||
                          row.cells.size() == 1;
            if (is_title || is_factor)
                count = i + 1;
            else if (is_labelled)
                break;
        }
        drop_rows(count);
    }

    void take_numeric_header() {
        const auto top = std::ranges::find_if(rows_, [](const GridRow* row) { return !row->is_bare(); });
        if (top == rows_.end() || top + 1 == rows_.end()) return;
        const GridRows from_top(top, rows_.end());
        const Names across = names_across(**top, 0);
        const Names down = names_down(std::span(from_top).subspan(1), 0);
        // R and pandas leave the corner out when they print.
        const bool lacks_corner =
            (*top)->cells.size() + 1 == top[1]->cells.size() && across.size() == down.size() &&
            (are_same_names(across, down) ||
             (is_numbering(across) && (is_numbering(down) || std::ranges::none_of(down, is_numeric))));
        if (source_.options.labels == Labels::automatic && !lacks_corner) {
            if (has_numeric_labels(source_, from_top, left_edge())) {
                label_column_ = left_edge();
            } else if (delimiter_ != ' ' && across.size() == down.size() && across.size() > 1 &&
                       across.front() == "0" && is_numbering(across)) {
                layout_.warnings.emplace_back(
                    (*top)->start,
                    "the first row, 0, 1, ..., is taken as the labels of the columns, as pandas writes them");
            } else {
                return;
            }
        }
        header_ = *top;
        headers_ = {header_};
        drop_rows(top - rows_.begin() + 1);
    }

    void find_label_column() {
        const Labels given = source_.options.labels;
        const size_t edge = left_edge();
        if (given == Labels::rows || given == Labels::both) label_column_ = edge;
        if (given != Labels::automatic || label_column_) return;
        const Names down = names_down(rows_, edge);
        const auto words = static_cast<size_t>(std::ranges::count_if(down, is_text));
        size_t end = header_ == nullptr ? 0 : header_->end;
        for (const GridRow* row : rows_) end = std::max(end, row->end);
        const bool is_one_too_wide = end == edge + down.size() + 1;
        if ((2 * words > down.size() && rows_.front()->cells.size() > edge + 1) ||
            (header_ != nullptr && is_one_too_wide &&
             (header_->cells.size() + 1 == rows_.front()->cells.size() ||
              is_index_column(*header_, rows_, edge)))) {
            label_column_ = edge;
        }
    }

    /// Rows may differ only by empty cells at their ends, beyond everything that any row holds.
    void check_lengths() {
        const GridRow* first = nullptr;
        const size_t skipped = label_column_ ? *label_column_ + 1 : 0;
        size_t number = 0;
        size_t longest = 0;
        width_ = SIZE_MAX;
        for (const GridRow* row : rows_) {
            ++number;
            if (row->is_bare()) continue;
            if (first == nullptr) first = row;
            width_ = std::min(width_, row->cells.size());
            longest = std::max(longest, row->end);
            if (longest <= width_) continue;
            const auto entries = [&](const GridRow* each) {
                return each->cells.size() - std::min(skipped, each->cells.size());
            };
            for (size_t j = skipped; j < row->cells.size(); ++j) {
                if (!row->at(j).empty() && !is_numeric(row->at(j)))
                    MatrixBuilder(source_, 0).number(row->at(j));
            }
            source_.fail(row->start, fmt::format("row {} has {}, the rows before it have {}", number,
                                                 counted(entries(row), "entry", "entries"), entries(first)));
        }
        if (first == nullptr)
            width_ = std::ranges::min(rows_, {}, [](const GridRow* row) {
                         return row->cells.size();
                     })->cells.size();
    }

    /// Rows and columns that are empty throughout are zeros, or mere spacing.
    void choose_columns() {
        std::vector<size_t>& columns = layout_.columns;
        std::vector<size_t> filled;
        GridRows full_rows = rows_;
        std::erase_if(full_rows, [](const GridRow* row) { return row->is_bare(); });
        bool has_zero = false;
        bool has_gap = false;
        for (size_t j = label_column_ ? *label_column_ + 1 : 0; j < width_; ++j) {
            const auto empty = static_cast<size_t>(
                std::ranges::count_if(full_rows, [j](const GridRow* row) { return row->at(j).empty(); }));
            columns.push_back(j);
            if (empty == full_rows.size() && label_of(header_, j).empty()) continue;
            filled.push_back(j);
            has_gap = has_gap || empty > 0;
            has_zero = has_zero ||
                       std::ranges::any_of(full_rows, [j](const GridRow* row) { return row->at(j) == "0"; });
        }
        if (has_gap && has_zero)
            layout_.warnings.emplace_back(std::string_view(),
                                          "empty cells are taken as 0, though other cells hold a 0");
        const EmptyLines given = source_.options.empty_lines;
        if (given == EmptyLines::zero || (filled == columns && full_rows == rows_)) return;
        const bool skipping_fits = filled.size() == full_rows.size() && !filled.empty();
        const bool keeping_fits = columns.size() == rows_.size();
        const bool is_named =
            header_ != nullptr && !label_of(header_, filled.empty() ? 0 : filled.back()).empty();
        if (given == EmptyLines::automatic && skipping_fits && keeping_fits && !has_zero && !has_gap &&
            !is_named) {
            doubt(source_, rows_.front()->start,
                  "a whole row and a whole column are empty, and may be zeros or spacing; say which with "
                  "--empty-lines zero or --empty-lines skip");
        }
        if (given == EmptyLines::skip || (skipping_fits && (has_zero || !has_gap || is_named))) {
            columns = filled;
            rows_ = full_rows;
            return;
        }
        if (is_named) columns = filled;
        if (full_rows.size() == columns.size()) rows_ = full_rows;
        while (has_preamble_ && header_ == nullptr && rows_.size() > columns.size() &&
               rows_.front()->is_bare())
            rows_.erase(rows_.begin());
        while (rows_.size() > columns.size() && rows_.back()->is_bare()) rows_.pop_back();
        while (columns.size() > rows_.size() && (filled.empty() || columns.back() > filled.back()))
            columns.pop_back();
    }

    /// A header without a corner stands one cell to the left of its columns.
    std::string_view label_of(const GridRow* header, size_t column) const {
        if (header == nullptr) return {};
        if (label_column_ && header->cells.size() + 1 == width_ && header->begin == 0)
            return header->at(column - 1);
        return header->cells.size() >= width_ || header->end + 1 == width_ ? header->at(column)
                                                                           : std::string_view();
    }

    /// Totals are no entries. Columns with the rows' names in another order go by their names.
    void match_labels() {
        std::vector<size_t>& columns = layout_.columns;
        if (label_column_ && !rows_.empty() && is_total(rows_.back()->at(*label_column_))) {
            layout_.warnings.emplace_back(rows_.back()->start, "the row of totals is left out");
            rows_.pop_back();
        }
        if (columns.size() > rows_.size() && is_total(label_of(header_, columns.back()))) {
            layout_.warnings.emplace_back(header_->start, "the column of totals is left out");
            columns.pop_back();
        }
        if (!label_column_) return;
        const Names down = names_down(rows_, *label_column_);
        for (const GridRow* header : headers_) {
            Names across;
            std::unordered_map<std::string, size_t> column_named;
            for (const size_t j : columns)
                column_named[across.emplace_back(lowercase(label_of(header, j)))] = j;
            if (across == down || !are_same_names(across, down)) continue;
            for (size_t i = 0; i < down.size(); ++i) columns[i] = column_named[down[i]];
            return;
        }
    }

    const Source& source_;
    char delimiter_;
    GridRows rows_;
    /// The rows of words above the data, and the last of them.
    GridRows headers_;
    const GridRow* header_ = nullptr;
    bool has_preamble_ = false;
    std::optional<size_t> label_column_;
    size_t width_ = 0;
    Layout layout_;
};

}  // namespace

Layout find_layout(const Source& source, const std::vector<GridRow>& grid, char delimiter) {
    return LayoutFinder(source, grid, delimiter).run();
}

}  // namespace jordan
