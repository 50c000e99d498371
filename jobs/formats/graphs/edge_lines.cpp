#include "jobs/formats/graphs/edge_lines.hpp"

#include <algorithm>

#include "jobs/text/cells.hpp"

namespace jordan {
namespace {

bool is_edge_comment(std::string_view line) {
    return line[0] == '%' || line[0] == '#' || line.starts_with("//");
}

EdgeLine without_ending(std::string_view line) {
    EdgeLine edge{line};
    if (const size_t comment = line.find(" # "); comment != std::string_view::npos && !has(line, '"'))
        line = trimmed(line.substr(0, comment));
    if (const size_t brace = line.find('{');
        brace != std::string_view::npos && brace > 0 && line.ends_with('}')) {
        edge.attributes = line.substr(brace);
        line = line.substr(0, brace);
    }
    edge.text = line;
    return edge;
}

/// The one that parts the most lines. Names may have spaces, so a space comes last.
char edge_delimiter(const std::vector<EdgeLine>& lines) {
    constexpr size_t sample = 2000;
    char best = ' ';
    size_t most = 0;
    for (const char each : {'\t', ';', ',', '|', ' '}) {
        const auto count = static_cast<size_t>(std::ranges::count_if(
            std::span(lines).first(std::min(sample, lines.size())), [&](const EdgeLine& line) {
                std::string_view text = line.text;
                return take_row(text, each).size() > 1;
            }));
        // Titles have spaces too.
        if (count > most && (each != ' ' || 2 * most <= count)) best = each;
        most = std::max(most, count);
    }
    return best;
}

/// (1, 2), or a whole list of those.
std::optional<std::vector<EdgeLine>> as_tuples(const std::vector<EdgeLine>& lines) {
    std::vector<EdgeLine> tuples;
    for (const EdgeLine& line : lines) {
        for (std::string_view rest = line.text; !rest.empty();) {
            const std::string_view before = take_while(rest, [](char c) { return has("()[], \t", c); });
            if (rest.empty()) break;
            const std::string_view inside = take_while(rest, [](char c) { return !has("()[]", c); });
            if (!(trimmed(before).ends_with('(') || trimmed(before).ends_with('[')) ||
                !(rest.starts_with(')') || rest.starts_with(']')))
                return std::nullopt;
            EdgeLine& tuple = tuples.emplace_back(without_ending(inside));
            tuple.fields = split(tuple.text, ',');
            if (tuple.fields.back().empty()) tuple.fields.pop_back();
            if (tuple.fields.size() < 2) return std::nullopt;
            for (std::string_view& field : tuple.fields) {
                if (field.size() > 1 && has("'\"", field[0]) && field.ends_with(field[0]))
                    field = field.substr(1, field.size() - 2);
            }
        }
    }
    return tuples;
}

/// "a -> b" or "a -- b", where each line is one such edge or a vertex.
bool take_arrows(std::vector<EdgeLine>& lines) {
    std::vector<EdgeLine> edges = lines;
    bool has_arrow = false;
    for (EdgeLine& edge : edges) {
        std::string_view text = trimmed(edge.text);
        if (text.ends_with(';')) text.remove_suffix(1);
        const size_t arrow = std::min(text.find("->"), text.find("--"));
        edge.fields = {trimmed(text.substr(0, arrow))};
        if (arrow != std::string_view::npos) {
            edge.fields.push_back(
                trimmed(text.substr(arrow + (text.substr(arrow).starts_with("-->") ? 3 : 2))));
            edge.is_directed = has(text, "->");
            has_arrow = true;
        }
        if (std::ranges::any_of(edge.fields, [](std::string_view name) {
                return name.find_first_of(" \t,;<>") != std::string_view::npos || has(name, "--");
            }))
            return false;
    }
    if (has_arrow) lines = std::move(edges);
    return has_arrow;
}

void cut_into_fields(EdgeLine& line, std::string_view text, char delimiter) {
    for (const Cell& cell : take_row(text, delimiter)) line.fields.push_back(cell.text);
    while (!line.fields.empty() && line.fields.back().empty()) line.fields.pop_back();
}

}  // namespace

EdgeLines edge_lines_of(const Source& source) {
    EdgeLines all;
    std::string_view text = source.text;
    char delimiter = source.options.delimiter;
    if (text.starts_with("sep=") && text.find('\n') == 5) delimiter = take_line(text)[4];
    bool has_dashes = false;
    while (!text.empty()) {
        const std::string_view line = take_line(text);
        if (trimmed(line).empty()) continue;
        is_edge_comment(trimmed(line))
            ? all.comments.push_back({trimmed(line)})
            : all.lines.push_back(without_ending(line.substr(0, line.find_last_not_of(' ') + 1)));
        has_dashes = has_dashes || has(line, "->") || has(line, "--");
    }
    if (delimiter == 0 && !all.lines.empty() && trimmed(all.lines[0].text).find_first_of("([") == 0) {
        if (std::optional<std::vector<EdgeLine>> tuples = as_tuples(all.lines))
            return {std::move(*tuples), std::move(all.comments)};
    }
    if (delimiter == 0 && has_dashes && take_arrows(all.lines)) return all;
    if (delimiter == 0) delimiter = edge_delimiter(all.lines);
    for (EdgeLine& line : all.lines) cut_into_fields(line, line.text, delimiter);
    for (EdgeLine& line : all.comments) cut_into_fields(line, line.text.substr(1), delimiter);
    std::erase_if(all.lines, [](const EdgeLine& line) { return line.fields.empty(); });
    return all;
}

}  // namespace jordan
