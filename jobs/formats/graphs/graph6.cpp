// McKay's graph6 and digraph6: a graph on each line, in characters of six bits. After the order come the
// upper triangle by columns, or after an ampersand the whole matrix by rows.
#include <algorithm>

#include "jobs/formats/graphs/graph.hpp"
#include "jobs/formats/parts/readers.hpp"

namespace jordan {
namespace {

constexpr char lowest_character = '?';
constexpr size_t bits_a_character = 6;

struct Encoded {
    uint64_t order = 0;
    bool is_directed = false;
    std::string_view data;

    bool bit(size_t index) const {
        return ((data[index / bits_a_character] - lowest_character) >>
                    (bits_a_character - 1 - index % bits_a_character) &
                1) != 0;
    }
};

std::optional<Encoded> encoded_in(std::string_view line) {
    if (!take(line, ">>graph6<<")) take(line, ">>digraph6<<");
    Encoded graph;
    graph.is_directed = take(line, "&");
    if (!std::ranges::all_of(line, [](char c) { return c >= lowest_character && c <= '~'; }))
        return std::nullopt;
    const size_t length = take(line, "~~") ? 6 : take(line, "~") ? 3 : 1;
    if (line.size() < length) return std::nullopt;
    for (const char c : line.substr(0, length))
        graph.order = graph.order << bits_a_character | (c - lowest_character);
    graph.data = line.substr(length);
    if (graph.order > INT32_MAX) return std::nullopt;
    const size_t bits = graph.is_directed ? graph.order * graph.order : graph.order * (graph.order - 1) / 2;
    if ((bits + bits_a_character - 1) / bits_a_character != graph.data.size()) return std::nullopt;
    for (size_t padding = bits; padding < bits_a_character * graph.data.size(); ++padding) {
        if (graph.bit(padding)) return std::nullopt;
    }
    return graph;
}

}  // namespace

bool is_graph6(std::string_view line) {
    return encoded_in(line).has_value();
}

// A word such as "Ca" may pass for one, but no title stands above a table of such words.
bool begins_with_graph6(std::string_view text) {
    text = trimmed(text);
    const std::string_view first = trimmed(take_line(text));
    const std::string_view second = trimmed(take_line(text));
    return is_graph6(first) &&
           (first.starts_with(">>") ||
            (second.empty() ? text.empty() || !has_digit(text) : !has_digit(second) && !has(second, ',')));
}

Part graph6_part(std::string_view line, size_t number) {
    return {std::to_string(number), Format::graph6, nullptr, line, 1, {"graph6"}};
}

Contents split_graph6(const Part& file, const Source& source) {
    std::vector<Part> parts;
    LineCounter lines(source);
    for (std::string_view text = source.text; !text.empty();) {
        if (const std::string_view line = trimmed(take_line(text)); !line.empty())
            parts.push_back(piece_of(file, line, lines));
    }
    return listed(std::move(parts));
}

Reading read_graph6(const Source& source) {
    const std::optional<Encoded> graph = encoded_in(source.text);
    if (!graph) source.fail(source.text, excerpt(source.text) + " is not a graph in graph6 or digraph6");
    const size_t order = source.checked_order(source.text, graph->order, graph->order);
    MatrixBuilder builder(source);
    builder.note(graph->is_directed ? "directed" : "undirected");
    for (size_t i = 0, index = 0; i < order; ++i) {
        for (size_t j = 0; j < (graph->is_directed ? order : i); ++j) {
            if (graph->bit(index++)) add_edge(builder, i, j, Rational{1}, graph->is_directed);
        }
    }
    return std::move(builder).finish(order);
}

}  // namespace jordan
