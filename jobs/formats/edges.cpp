// Edge lists: a line is "from to", with a weight or not, or the name of a vertex alone.
#include <fmt/core.h>

#include <algorithm>
#include <unordered_map>

#include "jobs/formats/readers.hpp"
#include "jobs/text/cells.hpp"
#include "jobs/text/strings.hpp"

namespace jordan {
namespace {

/// A vertex alone, an edge, or an edge and its weight.
using Line = std::vector<std::string_view>;

Line fields_of(const Source& source, std::string_view line) {
    // NetworkX ends a line with the attributes of the edge: {} or {'weight': 2}.
    std::string_view attributes;
    if (const size_t brace = line.find('{'); brace != std::string_view::npos && line.ends_with('}')) {
        attributes = line.substr(brace);
        line = trimmed(line.substr(0, brace));
    }
    char delimiter = source.options.delimiter;
    for (const char each : {'\t', ';', ',', ' '}) {
        if (delimiter == 0 && (each == ' ' || line.find(each) != std::string_view::npos)) delimiter = each;
    }
    Line fields;
    for (const Cell& cell : take_row(line, delimiter)) fields.push_back(cell.text);
    while (!fields.empty() && fields.back().empty()) fields.pop_back();
    if (const size_t key = attributes.find("'weight':"); key != std::string_view::npos) {
        attributes.remove_prefix(key + 9);
        fields.push_back(trimmed(attributes.substr(0, attributes.find_first_of(",}"))));
    }
    return fields;
}

/// The places of the two vertices, and of the weight if there is one. Empty unless the line names them.
std::vector<size_t> named_columns(const Line& line) {
    std::vector<size_t> columns;
    const auto add = [&](std::initializer_list<std::string_view> names) {
        const auto found = std::ranges::find_if(
            line, [&](std::string_view field) { return is_one_of(lowercase(field), names); });
        if (found != line.end()) columns.push_back(found - line.begin());
        return found != line.end();
    };
    if (!add({"source", "from", "src", "tail", "node1", "row"}) ||
        !add({"target", "to", "dst", "dest", "destination", "head", "node2", "col", "column"}))
        return {};
    // A third column under another name is the weight too.
    if (!add({"weight", "value", "count"}) && line.size() == 3)
        columns.push_back(3 - columns[0] - columns[1]);
    return columns;
}

bool is_unnamed_header(const std::vector<Line>& lines) {
    const Line& first = lines.front();
    const auto is_numbered = [](const Line& line) {
        return parse_count(line[0]) && (line.size() < 2 || parse_count(line[1]));
    };
    return lines.size() > 1 && std::ranges::none_of(first, is_number) &&
           ((first.size() == 3 && !is_missing_value(first[2])) ||
            (first.size() > 1 && std::all_of(lines.begin() + 1, lines.end(), is_numbered)));
}

/// The lines below the header, if there is one.
std::vector<Line> lines_of(const Source& source) {
    constexpr size_t most_title_lines = 10;
    std::vector<Line> lines;
    std::vector<size_t> columns;
    std::string_view body = source.text;
    for (std::string_view text = take_data_line(body); !text.empty(); text = take_data_line(body)) {
        Line line = fields_of(source, text);
        if (line.empty()) continue;
        if (columns.empty() && lines.size() < most_title_lines && !(columns = named_columns(line)).empty()) {
            lines.clear();
            continue;
        }
        if (!columns.empty() && (line.size() > 1 || columns[0] != 0)) {
            Line chosen;
            for (const size_t column : columns)
                chosen.push_back(column < line.size() ? line[column] : text.substr(0, 0));
            line = std::move(chosen);
        }
        lines.push_back(std::move(line));
    }
    if (columns.empty() && !lines.empty() && is_unnamed_header(lines)) lines.erase(lines.begin());
    for (const Line& line : lines) {
        if (line.size() > 3)
            source.fail(line[0],
                        "an edge is two vertices and at most a weight, unless a header names the columns "
                        "source, target and weight");
        if (std::ranges::any_of(line, &std::string_view::empty))
            source.fail(line[0], "a vertex or the weight of an edge is missing");
    }
    if (lines.empty()) source.fail({}, "the file holds no edges");
    return lines;
}

Rational weight_of(const Source& source, const Line& line, MatrixBuilder& builder) {
    if (line.size() < 3) return {1};
    std::string text(line[2]);
    if (text.find(',') == std::string::npos) return builder.number(line[2]);
    if (source.options.decimal_mark != ',')
        source.fail(line[2], excerpt(text) + " has a comma; if it parts the decimals, say --decimal comma");
    std::ranges::replace(text, ',', '.');
    return builder.number(text, line[2]);
}

}  // namespace

Reading read_edges(const Source& source, bool is_undirected) {
    const std::vector<Line> lines = lines_of(source);
    // Vertices go in the order of their numbers if all are numbers, and else in the order they come.
    std::vector<std::string_view> vertices;
    std::unordered_map<std::string_view, size_t> index;
    for (const Line& line : lines) {
        for (size_t i = 0; i < std::min<size_t>(2, line.size()); ++i) {
            if (index.try_emplace(line[i], vertices.size()).second) vertices.push_back(line[i]);
        }
    }
    MatrixBuilder builder(source, source.checked_order({}, vertices.size(), vertices.size()));
    if (std::ranges::all_of(vertices, [](std::string_view name) { return parse_count(name).has_value(); })) {
        std::ranges::stable_sort(vertices, {}, parse_count);
        for (size_t i = 0; i < vertices.size(); ++i) index[vertices[i]] = i;
        const uint64_t lowest = parse_count(vertices.front()).value_or(0);
        if (lowest > 1 || parse_count(vertices.back()) != lowest + vertices.size() - 1) {
            builder.warn({},
                         fmt::format("the vertex numbers have gaps, and only the {} that occur are vertices; "
                                     "a line with one number adds a vertex without edges",
                                     vertices.size()));
        }
    }
    for (const Line& line : lines) {
        if (line.size() < 2) continue;
        const size_t from = index[line[0]];
        const size_t to = index[line[1]];
        Rational weight = weight_of(source, line, builder);
        if (is_undirected && from != to) builder.add(to, from, weight);
        builder.add(from, to, std::move(weight));
    }
    return std::move(builder).finish();
}

}  // namespace jordan
