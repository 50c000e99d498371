// Rows of numbers: plain, CSV, TSV or Markdown. This file finds the delimiter, and runs the steps of
// layout.hpp.
#include <fmt/format.h>

#include <algorithm>

#include "jobs/formats/parts/readers.hpp"
#include "jobs/formats/tables/cell_values.hpp"
#include "jobs/formats/tables/labels.hpp"
#include "jobs/syntax/remarks.hpp"
#include "jobs/text/cells.hpp"

namespace jordan {
namespace {

/// A row next to the table that has its width was most likely meant as one of its rows.
void refuse_shape(const Layout& layout, const Source& source) {
    const size_t height = layout.rows.size();
    const size_t width = layout.columns.size();
    for (const GridRow* row : {layout.header, layout.above.empty() ? nullptr : layout.above[0],
                               layout.below.empty() ? nullptr : layout.below[0]}) {
        if (row == nullptr || (height > 0 && (height >= width || row->numbers == 0 ||
                                              (row == layout.header && layout.label_column &&
                                               (layout.above.empty() || row->words <= 1)))))
            continue;
        const size_t skipped = layout.label_column && height > 0 ? *layout.label_column + 1 : 0;
        for (size_t j = skipped; j < row->end(); ++j) {
            if ((*row)[j].kind > CellKind::entry) source.fail((*row)[j].text, why_no_entry((*row)[j].text));
        }
        source.fail(row->line, fmt::format("the row has {}, and the others have {}",
                                           counted(row->width - skipped, "entry", "entries"), width));
    }
    if (height == 0) source.fail({}, "the file holds no rows of numbers");
    const std::string_view hint = height == width + 1   ? "; if the first row holds labels, say --labels "
                                                          "columns, and if the last holds totals, --totals drop"
                                  : height + 1 == width ? "; if the first column holds labels, say --labels "
                                                          "rows, and if the last holds totals, --totals drop"
                                  : width == 2 || width == 3 ? "; for an edge list, say --format edges"
                                                             : "";
    throw NotSquare(fmt::format("{}: the matrix is not square: it has {} and {}{}",
                                source.place(layout.rows.back()->line), counted(height, "row"),
                                counted(width, "column"), hint),
                    height, width);
}

void leave_out_the_rest(const Grid& grid, const Layout& layout, MatrixBuilder& builder) {
    const Source& source = builder.source();
    const size_t order = layout.rows.size();
    for (const GridRows* rows : {&layout.above, &layout.below}) {
        for (const GridRow* row : *rows) {
            if (row->words == 0) source.fail(row->line, "a row of numbers stands apart from the table");
            // In a row that is shaped like the table's, a number that equals the order is no sign of a title.
            const bool is_like_a_row =
                row->words == 1 && row->width > 2 && row->width == layout.rows[0]->width;
            leave_out(row->line, Remark::title, is_like_a_row ? 0 : order, source, builder.account());
        }
    }
    for (const std::string_view comment : grid.comments)
        leave_out(comment, Remark::comment, order, source, builder.account());
    // A header without twins may be a title that happens to have a word for each column.
    if (layout.header != nullptr && !layout.label_column && layout.header->words > 0 &&
        source.options.labels == Labels::automatic) {
        Account own;
        leave_out(layout.header->line, Remark::title, order, source, own);
        own.read_as.clear();
        builder.account().include(own);
    }
}

Reading read_grid(const Grid& grid, std::string_view text, Dialect dialect, MatrixBuilder builder) {
    const Source& source = builder.source();
    Layout layout = find_body(grid, dialect.delimiter, builder);
    settle_empty_lines(layout, builder);
    const char mark = decimal_mark(source, layout.rows, layout.columns, dialect.delimiter);
    if (mark == ',' && has(text, ',')) builder.note("decimal commas");
    remove_totals(layout, mark, builder);
    const bool is_square = layout.rows.size() == layout.columns.size() && !layout.rows.empty();
    if (is_square) match_labels(layout, builder);
    const Rational factor = grid.factor.empty() ? Rational{1} : builder.number(grid.factor);
    if (!grid.factor.empty()) builder.note("times " + excerpt(grid.factor));
    if (has(grid.factor, "e"))
        builder.warn(grid.factor,
                     "the entries are printed with a common factor, and may have lost digits; mat2str prints "
                     "them in full");
    // Entries come before the shape: a bad one is the likelier cause of a bad shape.
    for (size_t i = 0; i < layout.rows.size(); ++i) {
        for (size_t j = 0; j < layout.columns.size() && !layout.rows[i]->is_bare(); ++j) {
            const GridCell cell = (*layout.rows[i])[layout.columns[j]];
            if (cell.is_formula) {
                Formula formula = as_formula(evaluate_entry(cell.text, builder), builder);
                if (!grid.factor.empty()) formula.tree = std::move(formula.tree) * Expr::number(factor);
                builder.add(i, j, std::move(formula));
                continue;
            }
            Rational value = value_of_cell(cell, mark, builder);
            if (!grid.factor.empty()) builder.charge(value *= factor, grid.factor);
            builder.add(i, j, std::move(value));
        }
    }
    if (!is_square) refuse_shape(layout, source);
    leave_out_the_rest(grid, layout, builder);
    const bool is_named_for_edges = source.name.ends_with(".edges") || source.name.ends_with(".edgelist");
    if (is_named_for_edges && source.options.format == Format::automatic)
        builder.warn({},
                     "the rows are taken as those of a matrix, though the file's name says edges; say "
                     "--format table or --format edges");
    return std::move(builder).finish(source.checked_order({}, layout.rows.size(), layout.rows.size()));
}

/// For a grid that is no matrix. Labels that only sound like the ends of edges would stand beside the rows
/// too.
void refuse_edges(const Grid& grid, const Source& source) {
    constexpr size_t most_titles = 10;
    for (const GridRow& row : std::span(grid.rows).first(std::min(grid.rows.size(), most_titles))) {
        Names names;
        for (size_t j = row.begin; j < row.end(); ++j) names.push_back(row[j].text);
        if (!name_ends_of_edges(names)) continue;
        if (std::ranges::count(names, grid.rows.back()[0].text) > 0) return;
        doubt(source, row.line, "this is a list of edges; say --format edges or --format undirected-edges");
    }
}

Reading read_as_laid_out(const Grid& grid, std::string_view text, Dialect dialect, MatrixBuilder builder) {
    const Source& source = builder.source();
    try {
        return read_grid(grid, text, dialect, std::move(builder));
    } catch (const Failure&) {
        refuse_edges(grid, source);
        throw;
    }
}

/// Whether the first row of numbers begins as a header does: with nothing, or with a letter such as i.
bool has_corner_of_labels(const Grid& grid) {
    const auto top = std::ranges::find_if(grid.rows, [](const GridRow& row) { return row.numbers > 0; });
    return top != grid.rows.end() && (top->begin > 0 || ((*top)[0].is_formula && (*top)[0].text.size() == 1));
}

/// Whether one stands where no label can: neither in the first row, nor first in its own.
bool has_inner_formula(const Grid& grid) {
    return std::any_of(grid.rows.begin() + 1, grid.rows.end(), [](const GridRow& row) {
        for (size_t j = 1; j < row.end(); ++j) {
            if (row[j].is_formula) return true;
        }
        return false;
    });
}

/// A cell such as i or 2z may be a label or an entry, so a table that has one is read both ways. It is an
/// entry unless that fails, or the table has a corner of labels.
Reading read_in(const Source& source, std::string_view text, Dialect dialect) {
    MatrixBuilder builder(source);
    const Grid grid = grid_of(text, dialect, builder);
    if (!grid.has_formulas) return read_as_laid_out(grid, text, dialect, std::move(builder));
    std::optional<Reading> labelled;
    std::exception_ptr fault;
    try {
        labelled = read_as_laid_out(grid, text, dialect, std::move(builder));
    } catch (const Failure&) {
        fault = std::current_exception();
    }
    dialect.takes_formulas = true;
    MatrixBuilder other(source);
    const Grid with_formulas = grid_of(text, dialect, other);
    try {
        Reading whole = read_as_laid_out(with_formulas, text, dialect, std::move(other));
        if (!labelled || (whole.order() > labelled->order() &&
                          (labelled->order() < 2 || !has_corner_of_labels(with_formulas))))
            return whole;
        if (whole.order() > labelled->order() && source.options.labels == Labels::automatic)
            warn(labelled->account, source, {},
                 "cells such as i are taken as labels, though they may be entries; --labels none or --labels "
                 "both settles it");
    } catch (const Ambiguity&) {
        if (!labelled && has_inner_formula(with_formulas)) throw;
    } catch (const Failure&) {
        if (!labelled && (with_formulas.rows.front().begin == 0 || has_inner_formula(with_formulas))) throw;
    }
    if (!labelled) std::rethrow_exception(fault);
    return std::move(*labelled);
}

/// The delimiters that stand in the last row of numbers, the likeliest first, and then white space.
std::vector<Dialect> likely_dialects(std::string_view text) {
    std::string_view last;
    size_t lines = 0;
    bool is_printed_by_r = false;
    for (std::string_view rest = text; !rest.empty();) {
        const std::string_view line = take_line(rest);
        if (is_table_comment(line) || (line.find_first_of(",;|\t") == std::string_view::npos &&
                                       (!has_digit(line) || std::ranges::count_if(line, is_letter) >
                                                                std::ranges::count_if(line, is_digit)) &&
                                       !last.empty()))
            continue;
        last = line;
        lines += has_digit(line) ? 1 : 0;
        is_printed_by_r = is_printed_by_r || has(line, "[,1]") || trimmed(line).starts_with("[1,]");
    }
    std::vector<Dialect> dialects;
    for (const char each : {'\t', ';', ',', '|'}) {
        std::string_view row = last.substr(0, 1 << 16);
        if (!is_printed_by_r && take_row(row, each).size() > 1) dialects.push_back({each});
    }
    dialects.push_back({' '});
    // One line can only be several rows by its semicolons.
    dialects.insert(lines == 1 && has(last, ';') ? dialects.begin() : dialects.end(),
                    {has(last, ',') ? ',' : ' ', true});
    return dialects;
}

bool has_empty_cells(std::string_view text) {
    while (!text.empty()) {
        const std::string_view line = take_line(text);
        const bool has_frame = trimmed(line).starts_with('|') && trimmed(line).ends_with('|');
        const std::vector<std::string_view> cells = split(line, has(line, '\t') ? '\t' : '|');
        if (has_digit(line) && std::ranges::count(cells, "") > (has_frame ? 2 : 0)) return true;
    }
    return false;
}

Reading read_with_commas(const Source& source, Labels labels) {
    ReadOptions options = source.options;
    options.labels = labels;
    if (options.decimal_mark == 0) options.decimal_mark = '.';
    return read_in({source.name, source.text, options, source.first_line}, source.text, {','});
}

}  // namespace

Reading read_table(const Source& source) {
    std::string_view text = source.text;
    char named = source.options.delimiter;
    // Excel's way to name the delimiter.
    if (text.starts_with("sep=") && text.find('\n') == 5) {
        if (named == 0) named = text[4];
        take_line(text);
    }
    std::optional<Failure> likeliest;
    for (const Dialect dialect : named != 0 ? std::vector<Dialect>{{named}} : likely_dialects(text)) {
        try {
            Reading reading = read_in(source, text, dialect);
            if (likeliest && dialect.delimiter == ' ' && has_empty_cells(text))
                warn(reading.account, source, {},
                     "tabs or bars with nothing between them are taken as spaces, and not as empty cells; "
                     "--delimiter settles it");
            // "1,5" is a row with an entry too many sooner than a matrix of order 1.
            if (!likeliest || reading.order() > 1) return reading;
        } catch (const Ambiguity&) {
            if (!likeliest) throw;
        } catch (const Failure& failure) {
            if (!likeliest) likeliest = failure;
        }
    }
    throw Failure(likeliest.value_or(Failure(ErrorKind::internal, "no dialect was tried")));
}

Reading read_sheet(const Source& source) {
    return read_with_commas(source, source.options.labels);
}

Reading read_frame(const Source& source) {
    return read_with_commas(source, source.options.labels == Labels::both ? Labels::both : Labels::framed);
}

}  // namespace jordan
