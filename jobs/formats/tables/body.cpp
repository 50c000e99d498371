// Finds the rows of numbers in a grid, the header above them and the labels beside them.
#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "jobs/formats/tables/labels.hpp"

namespace jordan {
namespace {

bool is_label(const GridCell& cell) {
    return cell.kind == CellKind::word || cell.kind == CellKind::faulty;
}

class BodyFinder {
public:
    BodyFinder(const Grid& grid, char delimiter, MatrixBuilder& builder)
        : rows_(grid.rows),
          delimiter_(delimiter),
          builder_(builder),
          given_(builder.source().options.labels == Labels::framed ? Labels::both
                                                                   : builder.source().options.labels) {}

    Layout run() && {
        find_run();
        take_header_of_words();
        if (layout_.header == nullptr) take_header_of_numbers();
        find_label_column();
        add_rows_without_numbers();
        for (size_t i = first_; i-- > 0;) {
            if (!rows_[i].is_bare() && &rows_[i] != layout_.header) layout_.above.push_back(&rows_[i]);
        }
        for (size_t i = first_; i < rows_.size(); ++i) {
            const bool is_aside = i >= last_ || is_name_of_axis(rows_[i]);
            if (!is_aside || !rows_[i].is_bare())
                (is_aside ? layout_.below : layout_.rows).push_back(&rows_[i]);
        }
        choose_columns();
        return std::move(layout_);
    }

private:
    std::span<const GridRow> body(size_t skipped = 0) const {
        return std::span(rows_).subspan(first_ + skipped, last_ - first_ - skipped);
    }

    static size_t filled(std::span<const GridRow> rows) {
        return rows.size() - std::ranges::count_if(rows, &GridRow::is_bare);
    }

    /// The first column in which these rows have anything, and one past the last.
    static std::pair<size_t, size_t> extent(std::span<const GridRow> rows) {
        std::pair<size_t, size_t> found(SIZE_MAX, 0);
        for (const GridRow& row : rows) {
            if (!row.is_bare()) found = {std::min(found.first, row.begin), std::max(found.second, row.end())};
        }
        return found.second == 0 ? std::pair<size_t, size_t>() : found;
    }

    static Names names_down(std::span<const GridRow> rows, size_t column) {
        Names names;
        for (const GridRow& row : rows) {
            if (!row.is_bare()) names.push_back(row[column].text);
        }
        return names;
    }

    static Names names_across(const GridRow& row, size_t first_column) {
        Names names;
        for (size_t j = first_column; j < row.end(); ++j) names.push_back(row[j].text);
        return names;
    }

    static bool has_words_down(std::span<const GridRow> rows, size_t column) {
        return 2 * static_cast<size_t>(std::ranges::count_if(
                       rows, [&](const GridRow& row) { return row[column].kind == CellKind::word; })) >
               filled(rows);
    }

    /// It has words only where labels stand.
    bool is_row_of_numbers(const GridRow& row) const {
        if (row.numbers == 0 || row.words == 0) return row.numbers > 0;
        const size_t at_ends = (row[row.begin].kind == CellKind::word ? 1 : 0) +
                               (row.cells.back().kind == CellKind::word ? 1 : 0);
        return row.width == width_ && row.words == at_ends;
    }

    /// pandas prints the name of the index on a line of its own, under the header.
    bool is_name_of_axis(const GridRow& row) const {
        return layout_.header != nullptr && row.width == 1 && row.words == 1 && width_ > 2;
    }

    /// From the first row of numbers to the last. A row of words between them is a header, if only titles
    /// stand above it.
    void find_run() {
        std::map<size_t, size_t> counts;
        for (const GridRow& row : rows_) {
            if (row.numbers > 0 && row.numbers + 1 >= row.words && ++counts[row.width] >= counts[width_])
                width_ = row.width;
        }
        if (width_ == 0 && !rows_.empty()) width_ = rows_.back().width;
        first_ = std::ranges::find_if(rows_, [&](const GridRow& row) { return is_row_of_numbers(row); }) -
                 rows_.begin();
        if (first_ == rows_.size()) {
            const auto header = std::ranges::find_if(
                rows_, [](const GridRow& row) { return row.words > 1 || row.begin > 0; });
            last_ = first_ = header == rows_.end() ? 0 : header - rows_.begin() + 1;
            return;
        }
        for (last_ = rows_.size(); !is_row_of_numbers(rows_[last_ - 1]);) --last_;
        for (size_t i = first_; i < last_ && (rows_[i].words > 0 || rows_[i].is_bare()); ++i) {
            const GridRow& row = rows_[i];
            if (row.words > row.numbers && (row.words > 1 || row.width != width_) && !is_row_of_numbers(row))
                first_ = i + 1;
        }
        while (!is_row_of_numbers(rows_[first_])) ++first_;
        // A header such as "0, 1, Total" has a word where no other row has.
        const GridRow& top = rows_[first_];
        if (last_ - first_ > 1 && top.words > 0 && top.cells.back().kind == CellKind::word &&
            !has_words_down(body(1), top.end() - 1) && top.end() > top.begin + 1)
            ++first_;
    }

    /// The nearest row above that has a cell over most columns. Between them stand only lone words.
    void take_header_of_words() {
        const auto [left, right] = extent(body());
        for (size_t i = first_; i-- > 0;) {
            const GridRow& row = rows_[i];
            const size_t cells = row.words + row.numbers;
            if (cells == 0 || (cells == 1 && row.begin <= left && right != left + 1 &&
                               !(row.width + 1 == width_ && right == 2)))
                continue;
            const std::string_view last = row.cells.back().text;
            const bool covers =
                cells + 2 >= right - left && (row.width == width_ || row.width + 1 == width_ ||
                                              (row.width > width_ && row.end() <= width_));
            if (covers && !last.ends_with('=') && !last.ends_with(':') &&
                (row.width >= width_ || is_short_of_corner(row)))
                set_header(i);
            return;
        }
    }

    /// R and pandas leave the corner out when they print; and others the name of a last column.
    bool is_short_of_corner(const GridRow& row) const {
        const auto [left, right] = extent(body());
        return row.begin == 0 && (has_words_down(body(), left) || filled(body()) + 1 == right ||
                                  first_ == last_ || given_ == Labels::both);
    }

    void set_header(size_t index) {
        const GridRow& row = rows_[index];
        layout_.header = &row;
        layout_.header_shift = row.width + 1 == width_ && row.begin == 0 ? 1 : 0;
        first_ = std::max(first_, index + 1);
    }

    /// Titles such as "Year,2020" may stand above it, or above a table without one.
    void take_header_of_numbers() {
        for (; filled(body()) > 1; ++first_) {
            const GridRow& top = rows_[first_];
            if (top.is_bare()) continue;
            const auto [left, right] = extent(body(1));
            const bool is_labelled = has_words_down(body(1), left);
            const bool is_short_title =
                top.words > 0 && top.end() < right && filled(body()) + (is_labelled ? 1 : 0) > right - left;
            if (!is_short_title && (given_ == Labels::both || given_ == Labels::columns ||
                                    (given_ == Labels::automatic && is_header(top, left))))
                return set_header(first_);
            if (!is_short_title && (top.words == 0 || is_labelled || given_ == Labels::rows)) return;
        }
    }

    bool is_header(const GridRow& top, size_t corner) {
        Names down = names_down(body(1), corner);
        if (top.width + 1 == width_ && top.begin == 0 && top.words == 0) {
            const Names across = names_across(top, 0);
            if (rows_[first_ + 1].width == 1 && rows_[first_ + 1].words == 1) down.erase(down.begin());
            return across.size() == down.size() && (twins_of(down, across) || is_numbering(across));
        }
        if (top[corner].kind != CellKind::entry && top.begin >= corner) {
            Names across = names_across(top, corner + 1);
            // Totals may have no name, or stand on one side alone.
            if (down.size() > 1 &&
                (down.back().empty() || (names_a_total(down.back()) && down.size() > across.size())))
                down.pop_back();
            if (across.size() != down.size() || !are_distinct(across) || !are_distinct(down)) return false;
            return has_words_down(body(1), corner) ? heads_words(top, corner, across, down)
                                                   : heads_numbers(top, corner, across, down);
        }
        const Names across = names_across(top, 0);
        if (delimiter_ == ' ' || across.size() != down.size() || across.size() < 2 || across[0] != "0" ||
            !is_numbering(across))
            return false;
        builder_.warn(
            top.line,
            "the first row, 0, 1, ..., is taken as the labels of the columns, as pandas writes them");
        return true;
    }

    bool heads_words(const GridRow& top, size_t corner, const Names& across, const Names& down) const {
        return top[corner].kind == CellKind::empty || (!names_a_total(down.back()) && across.size() > 1 &&
                                                       (is_numbering(across) || twins_of(down, across)));
    }

    /// Here the first row and column could as well be entries: with a symbol or a fault in the corner, or an
    /// empty cell for 0.
    bool heads_numbers(const GridRow& top, size_t corner, const Names& across, const Names& down) {
        const bool match = twins_of(down, across) || (is_numbering(across) && is_numbering(down));
        const bool is_blank = top[corner].kind == CellKind::empty;
        bool has_zero = across[0] == "0";
        bool has_empty = false;
        bool has_diagonal = false;
        size_t i = 0;
        for (const GridRow& row : body(1)) {
            for (size_t j = 0; j <= across.size() && !row.is_bare() && i < down.size(); ++j) {
                const std::string_view text = row[corner + j].text;
                has_zero = has_zero || text == "0" || text == "0.0";
                has_empty = has_empty || text.empty();
                has_diagonal = has_diagonal || (j == i + 1 && !text.empty());
            }
            i += row.is_bare() ? 0 : 1;
        }
        // A file that leaves its zeros empty writes no 0, and one that writes them has no reason to leave one
        // out.
        const bool are_quoted = top[corner + 1].is_quoted && !rows_[last_ - 1].cells.back().is_quoted;
        if (is_blank ? !are_quoted && has_empty && !match : !match || across.size() < 2) return false;
        if (is_blank && !are_quoted && !has_zero && (has_empty || !match || across.size() < 2)) {
            doubt(builder_.source(), top.line,
                  "the corner is empty, so the first row and column may be labels, or entries with an empty "
                  "cell for "
                  "0; say which with --labels both or --labels none");
        }
        const auto rises = [](const Names& names) {
            return std::ranges::is_sorted(names, {}, parse_count) && parse_count(names[0]);
        };
        const bool is_evident =
            names_an_index(top[corner].text) && rises(across) && rises(down) &&
            (!is_blank ||
             (has_empty ? has_diagonal : has_zero || (across.size() > 2 && is_numbering(across))));
        if (!are_quoted && !is_evident) {
            builder_.warn(top.line, fmt::format("the first row and column are taken as labels, though they "
                                                "may be entries, with {} in the corner; "
                                                "say --labels both if they are labels",
                                                is_blank ? "a 0" : excerpt(top[corner].text)));
        }
        layout_.label_column = corner;
        return true;
    }

    /// A row of totals without a name makes the labels and the entries a square together.
    static bool has_twins_but_for_totals(Names down, const Names& across) {
        if (down.size() < 3 || !down.back().empty()) return false;
        down.pop_back();
        return down.size() == across.size() && twins_of(down, across);
    }

    void find_label_column() {
        const GridRow* const header = layout_.header;
        const auto [left, right] = extent(first_ < last_ ? body() : std::span(rows_).subspan(first_));
        if (given_ == Labels::rows || given_ == Labels::both) layout_.label_column = left;
        if (given_ != Labels::automatic || layout_.label_column) return;
        const Names down = names_down(body(), left);
        const std::string_view corner =
            header != nullptr && layout_.header_shift == 0 ? (*header)[left].text : std::string_view();
        const bool has_words = has_words_down(body(), left) &&
                               (header != nullptr || std::ranges::all_of(down, [](std::string_view name) {
                                    return std::ranges::any_of(name, is_in_name);
                                }));
        if (header == nullptr) {
            if (has_words && width_ > left + 1) layout_.label_column = left;
            return;
        }
        const bool is_square_without = down.size() + left == std::max(right, header->end()) &&
                                       std::ranges::none_of(body(), [&, edge = left](const GridRow& row) {
                                           return is_label(row[edge]);
                                       });
        const bool is_index =
            !is_square_without && (names_an_index(corner) || twins_of(down, names_across(*header, left + 1)));
        if (first_ == last_ || has_words || is_index ||
            has_twins_but_for_totals(down, names_across(*header, left + 1))) {
            layout_.label_column = left;
            if (corner.size() == 1 && is_letter(corner[0]) && !down.empty() &&
                std::ranges::all_of(down, [](std::string_view name) { return name.size() == 1; }))
                builder_.warn(header->line,
                              "the first row and column are taken as labels, though they may be symbols in a "
                              "matrix; say --labels both if they are labels");
        } else if (right > left + 1 && has_words_down(body(), right - 1)) {
            layout_.label_column = right - 1;
        }
    }

    /// A label alone is a row of zeros, where the square lacks rows. Bare rows may be zeros in a table
    /// without labels.
    void add_rows_without_numbers() {
        const std::optional<size_t> column = layout_.label_column;
        const size_t lowest = layout_.header == nullptr ? 0 : layout_.header - rows_.data() + 1;
        const size_t left = extent(body()).first;
        while (!column && last_ > first_ + 1 && rows_[last_ - 1].words > 0 &&
               filled(body()) > extent(body()).second - left)
            --last_;
        const size_t right =
            layout_.header != nullptr ? layout_.header->end() + layout_.header_shift : width_;
        const Names across = layout_.header != nullptr ? names_across(*layout_.header, 0) : Names();
        const auto joins = [&](const GridRow& row, size_t count) {
            if (row.is_bare()) return true;
            if (!column || row.words + row.numbers != 1 || row.begin != *column || row.width < width_)
                return false;
            const bool has_twin =
                std::find(
                    across.begin() +
                        (across.empty() || layout_.header->begin > 0 || layout_.header_shift > 0 ? 0 : 1),
                    across.end(), row[*column].text) != across.end();
            if (has_twin || count + *column + 1 >= right) return has_twin;
            if (layout_.header == nullptr && given_ == Labels::automatic)
                builder_.warn(row.line,
                              "the line is taken as a label and a row of zeros, though it may be a title; "
                              "say --labels rows if that is right");
            return true;
        };
        size_t count = filled(body());
        // Under a header, the first label follows at once.
        for (size_t pass = 0; pass < 2; ++pass) {
            if ((pass == 0) == (layout_.header != nullptr)) {
                for (; first_ > lowest && joins(rows_[first_ - 1], count); --first_)
                    count += rows_[first_ - 1].is_bare() ? 0 : 1;
            } else {
                for (; last_ < rows_.size() && joins(rows_[last_], count); ++last_)
                    count += rows_[last_].is_bare() ? 0 : 1;
            }
        }
    }

    /// Rows may differ only by empty cells at their ends, beyond everything that any row holds.
    void choose_columns() {
        const std::optional<size_t> labels = layout_.label_column;
        const size_t skipped = labels && *labels == extent(body()).first ? *labels + 1 : 0;
        const GridRow* first = nullptr;
        size_t width = SIZE_MAX;
        size_t longest = 0;
        size_t number = 0;
        for (const GridRow* row : layout_.rows) {
            ++number;
            if (row->is_bare()) continue;
            first = first == nullptr ? row : first;
            width = std::min(width, row->width);
            if ((longest = std::max(longest, row->end())) <= width) continue;
            for (size_t j = skipped; j < row->end(); ++j) {
                if (is_label((*row)[j])) builder_.source().fail((*row)[j].text, why_no_entry((*row)[j].text));
            }
            builder_.source().fail(row->line, fmt::format("row {} has {}, the rows before it have {}", number,
                                                          counted(row->width - std::min(skipped, row->width),
                                                                  "entry", "entries"),
                                                          first->width - std::min(skipped, first->width)));
        }
        if (first == nullptr) width = layout_.rows.empty() ? 0 : width_;
        if (labels && skipped == 0) width = *labels;
        if (layout_.header != nullptr && skipped > 0 && longest > skipped + 1 &&
            has_words_down(body(), longest - 1)) {
            builder_.warn(layout_.header->line, "the last column holds words, and is left out");
            width = longest - 1;
        }
        for (size_t j = skipped; j < width; ++j) layout_.columns.push_back(j);
        if (!labels) layout_.header_shift = 0;
    }

    const std::vector<GridRow>& rows_;
    char delimiter_;
    MatrixBuilder& builder_;
    Labels given_;
    /// That of most rows of numbers.
    size_t width_ = 0;
    /// The body is the rows from the first up to the last.
    size_t first_ = 0;
    size_t last_ = 0;
    Layout layout_;
};

}  // namespace

Layout find_body(const Grid& grid, char delimiter, MatrixBuilder& builder) {
    return BodyFinder(grid, delimiter, builder).run();
}

}  // namespace jordan
