#include "jobs/formats/graphs/edge_columns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_set>

#include "jobs/formats/parts/attributes.hpp"
#include "jobs/formats/tables/cell_values.hpp"
#include "jobs/syntax/remarks.hpp"

namespace jordan {
namespace {

using Fields = std::vector<std::string_view>;
using EdgeSpan = std::span<const EdgeLine>;

std::optional<size_t> column_with(const Fields& header, Role role) {
    const auto found = std::ranges::find(header, role, role_of);
    return found == header.end() ? std::nullopt : std::optional<size_t>(found - header.begin());
}

bool names_both_ends(const EdgeLine& line) {
    return column_with(line.fields, Role::source) && column_with(line.fields, Role::target);
}

bool is_column_of(EdgeSpan lines, size_t column, bool (*is_one)(std::string_view)) {
    return std::ranges::all_of(lines, [&](const EdgeLine& line) {
        return column >= line.fields.size() || is_one(line.fields[column]);
    });
}

bool is_count(std::string_view field) {
    return parse_count(field).has_value();
}

bool may_be_a_weight(std::string_view field) {
    return field.empty() || is_missing_value(field) || has("+-.", field[0]) || is_digit(field[0]);
}

EdgeColumns columns_under(const Fields& header, EdgeSpan lines, MatrixBuilder& builder) {
    // Without their usual names, the ends are the first two columns after an index.
    const size_t first = header.size() > 2 && role_of(header[0]) == Role::aside ? 1 : 0;
    const bool is_named = column_with(header, Role::source) && column_with(header, Role::target);
    EdgeColumns columns;
    columns.source = is_named ? column_with(header, Role::source).value_or(0) : first;
    columns.target = is_named ? column_with(header, Role::target).value_or(0) : first + 1;
    columns.count = header.size();
    builder.note(
        fmt::format("from {} to {}", excerpt(header[columns.source]), excerpt(header[columns.target])));
    std::vector<Attribute> attributes;
    std::vector<size_t> places;
    for (size_t j = 0; j < header.size(); ++j) {
        if (j == columns.source || j == columns.target) continue;
        const auto has_weight = [&](const EdgeLine& line) {
            return j >= line.fields.size() || may_be_a_weight(line.fields[j]) ||
                   (role_of(header[j]) == Role::weight &&
                    is_formula(line.fields[j], builder.source().options));
        };
        const bool is_numeric = std::ranges::all_of(lines, has_weight);
        if (role_of(header[j]) == Role::direction && (!is_numeric || lowercase(header[j]) == "directed")) {
            columns.direction = j;
        } else {
            attributes.push_back({header[j], is_numeric});
            places.push_back(j);
        }
    }
    if (const std::optional<size_t> chosen = choose_weight(attributes, header.size() == 3 + first, builder))
        columns.weight = places[*chosen];
    return columns;
}

/// A first line of words over a column of numbers.
bool is_header_by_kind(EdgeSpan lines) {
    const Fields& first = lines[0].fields;
    if (lines.size() < 2 || first.size() < 2 || std::ranges::any_of(first, is_number) || lines[0].is_directed)
        return false;
    const EdgeSpan rest = lines.subspan(1);
    const bool has_numbers_under_words =
        first.size() > 2 && !is_missing_value(first[2]) && !is_hexadecimal(first[2]) &&
        !(has_digit(first[2]) && is_formula(first[2], {})) && rest[0].fields.size() == first.size();
    return has_numbers_under_words || (is_column_of(rest, 0, is_count) && is_column_of(rest, 1, is_count));
}

/// Lines without a header may have one that looks like an edge, a line of sizes, an index, times, or lists of
/// neighbours.
void warn_of_other_readings(EdgeSpan lines, MatrixBuilder& builder) {
    const ReadOptions& options = builder.source().options;
    const Fields& first = lines[0].fields;
    const EdgeSpan rest = lines.subspan(1);
    std::unordered_set<std::string_view> later;
    std::unordered_set<std::string_view> tails{first[0]};
    for (const EdgeLine& line : rest) {
        later.insert({line.fields[0], line.fields[line.fields.size() > 1 ? 1 : 0]});
        tails.insert(line.fields[0]);
    }
    if (options.labels == Labels::automatic && !rest.empty() && !lines[0].is_directed) {
        const bool is_apart = first.size() == 2 && !later.contains(first[0]) && !later.contains(first[1]);
        if (is_apart && !is_count(first[0]))
            builder.warn(lines[0].text,
                         "the first line is taken as an edge, though it may be a header; say --labels none "
                         "or --labels columns");
        const uint64_t vertices = parse_count(first[0]).value_or(0);
        const bool counts_edges = parse_count(first.back()) == rest.size();
        if (first.size() == 1
                ? !later.contains(first[0]) && (counts_edges || vertices == later.size())
                : counts_edges && vertices >= later.size() && (first.size() == 2 || first[0] == first[1]))
            builder.warn(lines[0].text,
                         "the first line is taken as part of the graph, though it may give its size; say "
                         "--labels none or --labels columns");
    }
    const auto has_three = [](const EdgeLine& line) { return line.fields.size() == 3; };
    if (!options.weights.empty() || std::ranges::none_of(lines, has_three)) return;
    const auto is_a_time = [](std::string_view field) {
        return parse_count(field).value_or(0) > 100'000'000;
    };
    const auto could_be_a_vertex = [&](const EdgeLine& line) {
        return !has_three(line) || (line.fields[2] != line.fields[1] &&
                                    (later.contains(line.fields[2]) || line.fields[2] == first[0]));
    };
    const bool is_constant =
        std::ranges::all_of(lines, [&](const EdgeLine& line) { return line.fields.back() == first.back(); });
    std::string_view other;
    if (tails.size() == lines.size() && lines.size() > 1 && !is_constant &&
        std::ranges::all_of(lines, could_be_a_vertex))
        other = "vertices, after an index or in lists of neighbours";
    if (std::ranges::any_of(lines, [](const EdgeLine& line) { return line.fields.size() == 2; }))
        other = "vertices, as some lines have none";
    if (is_column_of(lines, 2, is_a_time)) other = "times";
    if (!other.empty())
        builder.warn({}, fmt::format("the third fields are taken as weights, though they may be {}; add a "
                                     "header, or say --weights 3 or --weights none",
                                     other));
}

}  // namespace

EdgeColumns take_edge_columns(EdgeLines& all, MatrixBuilder& builder) {
    constexpr size_t most_title_lines = 10;
    const Source& source = builder.source();
    const Labels given = source.options.labels;
    std::vector<EdgeLine>& lines = all.lines;
    if (lines.empty()) source.fail({}, "the file holds no edges");
    const auto top = lines.begin() + static_cast<ptrdiff_t>(std::min(most_title_lines, lines.size()));
    auto header = given == Labels::none ? top : std::find_if(lines.begin(), top, names_both_ends);
    if (header == top && given != Labels::none && (given != Labels::automatic || is_header_by_kind(lines)))
        header = lines.begin();
    if (header != top) {
        for (const EdgeLine& title : std::span(lines.begin(), header))
            leave_out(title.text, Remark::title, 0, source, builder.account());
        Fields names = header->fields;
        lines.erase(lines.begin(), header + 1);
        if (lines.empty()) source.fail({}, "the file holds no edges");
        // R writes no name above the numbers of its rows.
        if (std::ranges::all_of(
                lines, [&](const EdgeLine& line) { return line.fields.size() == names.size() + 1; }) &&
            is_column_of(lines, 0, is_count) && parse_count(lines.back().fields[0]) == lines.size() &&
            lines[0].text.starts_with('"'))
            names.insert(names.begin(), "");
        if (names.size() > 1 && std::ranges::none_of(names, is_number))
            return columns_under(names, lines, builder);
        builder.note("the first line left out");
    }
    // SNAP has its header in a comment.
    const auto commented = std::ranges::find_if(all.comments, names_both_ends);
    if (commented != all.comments.end() && commented->fields.size() == lines[0].fields.size())
        return columns_under(commented->fields, lines, builder);
    warn_of_other_readings(lines, builder);
    EdgeColumns columns;
    const std::string weights = lowercase(source.options.weights);
    const uint64_t place = parse_count(weights).value_or(3);
    if (weights != "none" && place > 2) columns.weight = place - 1;
    for (const EdgeLine& line : lines) {
        if (line.fields.size() > 3 && weights != "none" && !parse_count(weights)) {
            source.fail(line.text,
                        "an edge is two vertices and at most a weight; name the columns in a header, or say "
                        "--weights with the "
                        "number of a column. Lists of neighbours are not read");
        }
    }
    return columns;
}

}  // namespace jordan
