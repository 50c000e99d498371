#include "jobs/formats/tables/cell_values.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace jordan {
namespace {

std::string_view without_percent(std::string_view cell) {
    return cell.ends_with('%') ? trimmed(cell.substr(0, cell.size() - 1)) : cell;
}

/// Julia and R print a zero of a sparse matrix as a dot.
bool is_dot(std::string_view cell) {
    return is_one_of(cell, {".", "⋅", "·"});
}

/// Whether the mark parts the whole part of the number into thousands, as in 12,345,678.
bool groups_thousands(std::string_view cell, char mark) {
    if (cell.starts_with('-') || cell.starts_with('+')) cell.remove_prefix(1);
    const std::vector<std::string_view> groups =
        split(cell.substr(0, cell.find(mark == '.' ? ',' : '.')), mark);
    const auto is_full = [](std::string_view group) { return group.size() == 3 && parse_count(group); };
    return groups.size() > 1 && groups[0].size() <= 3 && parse_count(groups[0]) && groups[0][0] != '0' &&
           std::all_of(groups.begin() + 1, groups.end(), is_full);
}

/// A number, perhaps with a decimal comma or with marks between the thousands.
bool is_marked_number(std::string_view cell) {
    if (is_number(cell)) return true;
    std::string digits(cell);
    std::erase_if(digits, [](char c) { return has(",. '", c); });
    return is_number(digits) && !cell.starts_with("- ") && !cell.starts_with("+ ");
}

/// The number with a decimal point and no other marks.
std::string unmarked(std::string_view cell, char mark, const Source& source) {
    const char other = mark == '.' ? ',' : '.';
    std::string plain(cell);
    const std::string_view whole = cell.substr(0, cell.find(mark));
    for (const char grouping : {other, ' ', '\''}) {
        if (!groups_thousands(whole, grouping)) continue;
        const auto end = plain.begin() + static_cast<ptrdiff_t>(whole.size());
        plain.erase(std::remove(plain.begin(), end, grouping), end);
        break;
    }
    if (has(plain, other))
        source.fail(cell, fmt::format("{} does not fit the decimal mark '{}' of the table; --decimal sets it",
                                      excerpt(cell), mark));
    std::ranges::replace(plain, ',', '.');
    return plain;
}

bool is_expression(std::string_view cell) {
    const bool is_bracketed = cell.starts_with('(') && cell.ends_with(')') &&
                              is_number(cell.substr(1, cell.size() - 2)) &&
                              cell.find_first_of("-/") == std::string_view::npos;
    const bool is_range_or_date =
        is_digit(cell[0]) && cell.find_first_not_of("0123456789-/. ") == std::string_view::npos;
    if (is_one_of(lowercase(cell.substr(0, 6)), {"true", "false"})) return true;
    if (is_bracketed || is_range_or_date || !has_digit(cell) ||
        cell.find_first_of("(*^+-/") == std::string_view::npos || cell.size() > 200)
        return false;
    const std::string name;
    ReadOptions options;
    options.limits.digits = 20'000;
    const Source source{name, {}, options};
    MatrixBuilder scratch(source);
    try {
        return !evaluate_entry(cell, scratch).is_formula();
    } catch (const Failure& failure) {
        return failure.kind() == ErrorKind::limit;
    }
}

}  // namespace

bool is_entry(std::string_view cell) {
    return is_marked_number(without_percent(cell)) || is_dot(cell) || is_expression(cell);
}

bool is_formula(std::string_view cell, const ReadOptions& options) {
    // Most labels fail here, and are spared an exception.
    if (options.parameters.is_empty() && !has_digit(cell) && cell.size() > 3 &&
        cell.find_first_of("+-*/(") == std::string_view::npos)
        return false;
    const std::string name;
    const Source source{name, {}, options};
    MatrixBuilder scratch(source);
    try {
        const Values values =
            cell.find_first_of("\"'\\") == std::string_view::npos ? parse_items(cell, scratch) : Values();
        return values.size() == 1 && values[0].is_formula() &&
               !(values[0].formula().is_name("pi") && options.parameters.is_empty());
    } catch (const Failure&) {
        return false;
    }
}

char decimal_mark(const Source& source, const GridRows& rows, std::span<const size_t> columns,
                  char delimiter) {
    if (source.options.decimal_mark != 0) return source.options.decimal_mark;
    std::string_view unclear;
    for (const GridRow* row : rows) {
        for (const size_t j : columns) {
            const std::string_view cell = without_percent((*row)[j].text);
            const size_t last = cell.find_last_of(".,");
            if (last == std::string_view::npos || !is_marked_number(cell)) continue;
            const char mark = cell[last];
            const char other = mark == '.' ? ',' : '.';
            if (!groups_thousands(cell, mark) || cell.find(other) != std::string_view::npos) return mark;
            if (cell.find(mark) != last) return other;
            // Sheets with semicolons have decimal commas, and others decimal points, unless cells say
            // otherwise.
            if (unclear.empty() && (mark == ',') != (delimiter == ';')) unclear = cell;
        }
    }
    if (unclear.empty()) return delimiter == ';' ? ',' : '.';
    doubt(source, unclear,
          fmt::format("the mark in {} may part decimals or thousands; name the decimal mark with --decimal "
                      "point or --decimal comma",
                      excerpt(unclear)));
}

Rational value_of_cell(const GridCell& cell, char mark, MatrixBuilder& builder) {
    const Source& source = builder.source();
    const std::string_view text = cell.text;
    if (text.find_first_not_of("-0123456789") == std::string_view::npos && cell.kind == CellKind::entry)
        return builder.number(text);
    if (cell.kind == CellKind::empty) return {};
    if (cell.kind != CellKind::entry) source.fail(text, why_no_entry(text));
    if (is_dot(text)) {
        if (text == ".")
            builder.warn({},
                         "a dot is taken as 0, as R prints it, though some programs mark a missing value so");
        return {};
    }
    const std::string_view number = without_percent(text);
    if (!is_marked_number(number)) return evaluate_entry(text, builder).number;
    const std::string plain = unmarked(number, mark, source);
    if (number.size() == text.size()) return builder.number(plain, text);
    builder.note("percentages");
    if (plain.find_first_not_of("+-.0123456789") == std::string::npos)
        return builder.number(plain + "e-2", text);
    return builder.number(plain, text) /= {100};
}

}  // namespace jordan
