// The matrix that a list stands for.
#include <fmt/format.h>

#include <algorithm>

#include "jobs/syntax/algebra.hpp"
#include "jobs/syntax/remarks.hpp"
#include "jobs/syntax/value.hpp"

namespace jordan {
namespace {

bool has_separator(std::span<const Value> items, Separator separator) {
    return !items.empty() && std::ranges::find(items.subspan(1), separator, &Value::before) != items.end();
}

/// In "1, 2 -3" the space could part two entries or stand inside one.
void check_separators(std::span<Value> row, MatrixBuilder& builder) {
    const bool has_commas = has_separator(row, Separator::comma);
    for (size_t j = 1; j < row.size(); ++j) {
        const Separator before = row[j].before;
        const std::string_view text = row[j].text;
        if (before >= Separator::equals)
            builder.source().fail(text, "a range or an equation stands where an entry belongs");
        if (before != Separator::none && (!has_commas || before > Separator::line)) continue;
        as_entry(std::move(row[j - 1]), builder);
        as_entry(std::move(row[j]), builder);
        builder.source().fail(
            text, fmt::format("a comma is missing before {}, or a space after its sign", excerpt(text)));
    }
}

/// Entries come before the shape: a bad one, such as "1 + 2x", is the likelier cause of a bad shape.
void append_row(Rectangle& matrix, std::span<Value> row, std::string_view piece, MatrixBuilder& builder) {
    check_separators(row, builder);
    const auto i = static_cast<uint32_t>(matrix.rows++);
    for (size_t j = 0; j < row.size(); ++j) matrix.add(i, j, as_entry(std::move(row[j]), builder));
    if (i == 0) matrix.columns = row.size();
    if (row.size() != matrix.columns) {
        builder.source().fail(piece, fmt::format("row {} has {}, the rows before it have {}", i + 1,
                                                 counted(row.size(), "entry", "entries"), matrix.columns));
    }
}

/// [a b; c d]: a semicolon, or a line end without a comma, ends a row. Julia's [a; c;; b; d] and Maple's
/// <a, c | b, d> list columns.
Rectangle from_flat(Values entries, char bracket, MatrixBuilder& builder) {
    const bool is_julia = has_separator(entries, Separator::two_semicolons) &&
                          !has_separator(entries, Separator::space) &&
                          !has_separator(entries, Separator::comma);
    const bool is_maple = bracket == '<' && has_separator(entries, Separator::bar) &&
                          !has_separator(entries, Separator::semicolon);
    const auto begins_a_line = [&](const Value& each) {
        if (is_julia || is_maple)
            return each.before == (is_julia ? Separator::two_semicolons : Separator::bar);
        return each.before == Separator::semicolon || each.before == Separator::two_semicolons ||
               each.before == Separator::line;
    };
    Rectangle matrix;
    for (auto first = entries.begin(); first != entries.end();) {
        const auto last = std::find_if(first + 1, entries.end(), begins_a_line);
        append_row(matrix, {first, last}, first->text, builder);
        first = last;
    }
    if (is_julia || is_maple) matrix.transpose();
    return matrix;
}

/// Lists side by side are columns if they are written as columns: [[1; 3] [2; 4]], Maple's <<1, 3> | <2, 4>>,
/// and Julia's [[1, 3] [2, 4]].
bool lists_columns(Value& outer, MatrixBuilder& builder) {
    const Values& lists = outer.items();
    if (lists.size() < 2) return false;
    if (outer.bracket == '<') return lists[1].before == Separator::bar;
    if (outer.bracket == '[' && lists[0].bracket == '<') return true;
    const auto all_inner = [&](Separator separator) {
        return std::ranges::all_of(lists, [&](const Value& list) {
            return list.is_list() && list.bracket == '[' && list.items().size() > 1 &&
                   std::ranges::all_of(std::span(list.items()).subspan(1),
                                       [&](const Value& each) { return each.before == separator; });
        });
    };
    const auto all_outer = [&](Separator separator) {
        return std::ranges::all_of(std::span(lists).subspan(1),
                                   [&](const Value& each) { return each.before == separator; });
    };
    if (outer.bracket != '[') return false;
    if (all_inner(Separator::semicolon) && (all_outer(Separator::space) || all_outer(Separator::comma))) {
        for (const Value& list : lists) {
            for (Value& each : list.items()) each.before = Separator::comma;
        }
        return true;
    }
    if (!all_outer(Separator::space) || !all_inner(Separator::comma)) return false;
    builder.warn(outer.text,
                 "lists with only a space between them are taken as columns, as in Julia; put commas between "
                 "them if they are rows");
    return true;
}

/// As in [C eye(2); zeros(2) C]. With commas alone, it may be a list of matrices.
bool has_blocks(const Value& outer) {
    const auto is_block = [](const Value& each) {
        return each.kind == Value::Kind::matrix ||
               (each.is_list() && has_separator(each.items(), Separator::semicolon));
    };
    const auto fits = [](const Value& each) {
        return each.before <= Separator::semicolon && each.before != Separator::none &&
               (each.is_scalar() || algebra_of(each) == Algebra::semicolons ||
                algebra_of(each) == Algebra::vector);
    };
    const bool is_spaced = has_separator(outer.items(), Separator::semicolon) ||
                           has_separator(outer.items(), Separator::space) ||
                           has_separator(outer.items(), Separator::line);
    return outer.bracket == '[' && std::ranges::any_of(outer.items(), is_block) &&
           std::ranges::all_of(outer.items(), fits) &&
           (is_spaced || std::ranges::all_of(outer.items(), [](const Value& each) {
                return algebra_of(each) == Algebra::semicolons;
            }));
}

Rectangle concatenated(Value outer, MatrixBuilder& builder) {
    std::vector<Values> rows;
    for (Value& each : outer.items()) {
        if (each.before != Separator::space && each.before != Separator::comma) rows.emplace_back();
        rows.back().push_back(std::move(each));
    }
    return as_matrix(from_blocks(std::move(rows), Algebra::semicolons, outer.text, builder), builder);
}

}  // namespace

Rectangle from_rows(Values lists, MatrixBuilder& builder) {
    const Source& source = builder.source();
    Rectangle matrix;
    for (Value& list : lists) {
        if (!list.is_list())
            source.fail(list.text,
                        fmt::format("{} stands where a row in brackets belongs", excerpt(list.text)));
        if (list.before >= Separator::equals)
            source.fail(list.text, "an equation stands where a row belongs");
        if (has_separator(list.items(), Separator::semicolon) ||
            has_separator(list.items(), Separator::two_semicolons))
            source.fail(list.text, "a semicolon stands inside a row");
        append_row(matrix, list.items(), list.text, builder);
        list.compound.reset();
    }
    return matrix;
}

Rectangle reshaped(Value list, size_t rows, size_t columns, bool by_columns, MatrixBuilder& builder) {
    const std::string_view text = list.text;
    if (list.is_list()) {
        // The lines of a long list are not its rows.
        for (Value& each : list.items())
            each.before = each.before == Separator::line ? Separator::space : each.before;
    }
    Rectangle matrix = as_matrix(std::move(list), builder);
    const size_t count = matrix.rows * matrix.columns;
    if (std::min(matrix.rows, matrix.columns) > 1 || rows > count || columns > count ||
        rows * columns != count) {
        builder.source().fail(
            text, fmt::format("the size is given as {} by {}, which does not fit a list of {}", rows, columns,
                              counted(count, "entry", "entries")));
    }
    matrix.for_positions([&](uint32_t& row, uint32_t& column) {
        const size_t k = row + column;
        row = by_columns ? k % rows : k / columns;
        column = by_columns ? k / rows : k % columns;
    });
    if (by_columns) builder.note("filled by columns");
    return {rows, columns, std::move(matrix.entries), std::move(matrix.formulas)};
}

Rectangle as_matrix(Value value, MatrixBuilder& builder) {
    if (value.kind == Value::Kind::matrix) return std::move(value.compound->matrix);
    if (value.kind == Value::Kind::word && value.text.find_first_of("[{") != std::string_view::npos)
        builder.source().fail(value.text, excerpt(value.text) + " is not a known way to write a matrix");
    if (value.is_scalar()) {
        // A name alone more likely stands for a matrix that is not there.
        value.is_free_name = false;
        Rectangle single{1, 1};
        single.add(0, 0, as_entry(std::move(value), builder));
        return single;
    }
    Values& items = value.items();
    if (has_blocks(value)) return concatenated(std::move(value), builder);
    if (items.empty() || items[0].is_scalar()) return from_flat(std::move(items), value.bracket, builder);
    if (items.size() == 1 && items[0].is_list() && items[0].items().empty()) return {};
    const bool by_columns = lists_columns(value, builder);
    Rectangle matrix = from_rows(std::move(items), builder);
    if (by_columns) {
        matrix.transpose();
        builder.note("the lists are columns");
    }
    return matrix;
}

Value parse_value(std::string_view text, MatrixBuilder& builder, const Context* context) {
    const Source& source = builder.source();
    Values items = parse_items(text, builder, context);
    if (items.empty()) source.fail({}, "there is no matrix");
    // As in "[...] mod 5".
    const auto after = std::find_if(items.begin() + 1, items.end(), [](const Value& each) {
        return each.is_scalar() || (each.bracket == '(' && each.text.starts_with("(mod"));
    });
    if (after != items.end() && only_names_a_field(spanning(after->text, items.back().text), 0)) {
        leave_out(spanning(after->text, items.back().text), Remark::title, 0, source, builder.account());
        items.erase(after, items.end());
    }
    // SageMath and PARI/GP print each row in brackets of its own.
    for (size_t i = 0; i < items.size() && items.size() > 1; ++i) {
        if (!items[i].is_list() && (i > 0 || items[i].is_scalar()))
            source.fail(items[i].text, fmt::format("{} stands outside the matrix", excerpt(items[i].text)));
    }
    if (items.size() == 1) return std::move(items[0]);
    return Value::of(from_rows(std::move(items), builder), Algebra::lists, text);
}

Reading read_brackets(const Source& source) {
    MatrixBuilder builder(source);
    builder.takes_names = true;
    Rectangle matrix = as_matrix(parse_value(source.text, builder), builder);
    const size_t order = source.checked_order(source.text, matrix.rows, matrix.columns);
    builder.reserve(matrix.entries.size());
    for (Entry& entry : matrix.entries) builder.add(entry.row, entry.column, std::move(entry.value));
    for (FormulaEntry& entry : matrix.formulas) builder.add(entry.row, entry.column, std::move(entry.value));
    return std::move(builder).finish(order);
}

}  // namespace jordan
