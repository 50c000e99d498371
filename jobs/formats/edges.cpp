// Edge lists: a line is "from to", with a weight or not, or the name of a vertex alone.
#include <fmt/core.h>

#include <algorithm>
#include <unordered_map>

#include "jobs/formats/readers.hpp"
#include "jobs/text/cells.hpp"
#include "jobs/text/strings.hpp"

namespace jordan {
namespace {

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

bool is_header(const std::vector<Line>& lines) {
    const Line& first = lines.front();
    if (first.size() < 2) return false;
    if (is_one_of(lowercase(first[0]), {"source", "from", "src", "tail", "node1", "row"}) &&
        is_one_of(lowercase(first[1]),
                  {"target", "to", "dst", "dest", "destination", "head", "node2", "col", "column"})) {
        return true;
    }
    const auto is_numbered = [](const Line& line) {
        return parse_count(line[0]) && (line.size() < 2 || parse_count(line[1]));
    };
    return lines.size() > 1 && std::ranges::none_of(first, is_number) &&
           ((first.size() == 3 && !is_missing_value(first[2])) ||
            std::all_of(lines.begin() + 1, lines.end(), is_numbered));
}

}  // namespace

Reading read_edges(const Source& source, bool is_undirected) {
    std::vector<Line> lines;
    std::string_view body = source.text;
    for (std::string_view line = take_data_line(body); !line.empty(); line = take_data_line(body)) {
        Line fields = fields_of(source, line);
        if (fields.size() > 3) source.fail(line, "an edge is two vertices and at most a weight");
        if (std::ranges::any_of(fields, &std::string_view::empty)) source.fail(line, "a vertex has no name");
        if (!fields.empty()) lines.push_back(std::move(fields));
    }
    if (!lines.empty() && is_header(lines)) lines.erase(lines.begin());
    if (lines.empty()) source.fail({}, "the file holds no edges");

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
        Rational weight = line.size() == 3 ? builder.number(line[2]) : Rational{1};
        if (is_undirected && from != to) builder.add(to, from, weight);
        builder.add(from, to, std::move(weight));
    }
    return std::move(builder).finish();
}

}  // namespace jordan
