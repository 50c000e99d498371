// GML: keys and values, where a value is a number, a string, or a list of more in brackets.
#include <fmt/format.h>

#include <algorithm>

#include "jobs/formats/graphs/graph.hpp"
#include "jobs/formats/parts/readers.hpp"

namespace jordan {
namespace {

/// A string comes with its quotes. Empty at the end.
std::string_view take_gml_token(std::string_view& text) {
    for (take_while(text, is_space); text.starts_with('#'); take_while(text, is_space)) take_line(text);
    if (text.empty() || !has("[]\"", text[0]))
        return take_while(text, [](char c) { return !is_space(c) && !has("[]\"", c); });
    const std::string_view token =
        text.substr(0, text[0] == '"' ? std::min(text.size() - 1, text.find('"', 1)) + 1 : 1);
    text.remove_prefix(token.size());
    return token;
}

struct Pair {
    std::string_view key;
    /// Without its quotes or brackets.
    std::string_view value;
    bool is_list = false;
};

std::optional<Pair> take_pair(std::string_view& text, const Source& source) {
    Pair pair{take_gml_token(text), {}};
    if (pair.key.empty()) return std::nullopt;
    if (!is_letter(pair.key[0]))
        source.fail(pair.key, excerpt(pair.key) + " stands where a key of GML belongs");
    const std::string_view first = take_gml_token(text);
    if (first.empty() || first == "]")
        source.fail(pair.key, fmt::format("the key {} has no value", excerpt(pair.key)));
    if (first[0] == '"' && (first.size() == 1 || !first.ends_with('"')))
        source.fail(first, "a quote is not closed");
    pair.value = first[0] == '"' ? first.substr(1, first.size() - 2) : first;
    pair.is_list = first == "[";
    for (size_t depth = pair.is_list ? 1 : 0; depth > 0;) {
        const std::string_view token = take_gml_token(text);
        if (token.empty()) source.fail(first, "the bracket '[' is not closed, so the file may be cut short");
        depth = depth + (token == "[" ? 1 : 0) - (token == "]" ? 1 : 0);
        pair.value = {first.data() + 1, token.data()};
    }
    return pair;
}

std::vector<Pair> pairs_of(std::string_view text, const Source& source) {
    std::vector<Pair> pairs;
    while (const std::optional<Pair> pair = take_pair(text, source)) pairs.push_back(*pair);
    return pairs;
}

std::string_view required(const std::vector<Pair>& pairs, std::string_view key, const Pair& owner,
                          const Source& source) {
    if (std::ranges::count(pairs, key, &Pair::key) != 1)
        source.fail(owner.key, fmt::format("each {} needs one '{}'", owner.key, key));
    return std::ranges::find(pairs, key, &Pair::key)->value;
}

bool says_directed(const Pair& pair, const Source& source) {
    if (!is_one_of(lowercase(pair.value), {"0", "1", "true", "false"}))
        source.fail(pair.key, "'directed' must be 0 or 1");
    return is_one_of(lowercase(pair.value), {"1", "true"});
}

void add_gml_edge(Graph& graph, const Pair& edge, const Source& source) {
    const std::vector<Pair> pairs = pairs_of(edge.value, source);
    const auto direction = std::ranges::find(pairs, "directed", &Pair::key);
    graph.add_edge(required(pairs, "source", edge, source), required(pairs, "target", edge, source),
                   direction == pairs.end() ? std::nullopt : std::optional(says_directed(*direction, source)),
                   edge.key);
    for (const Pair& each : pairs) {
        if (!each.is_list && !is_one_of(each.key, {"source", "target", "directed"}))
            graph.set_attribute(each.key, each.value);
    }
}

}  // namespace

bool is_gml(std::string_view text) {
    text = text.substr(0, 1 << 16);
    for (size_t pairs = 0; pairs < 8; ++pairs) {
        const std::string_view key = take_gml_token(text);
        const std::string_view value = take_gml_token(text);
        if (key == "graph" && value == "[") return true;
        if (!is_one_of(lowercase(key), {"creator", "version", "comment"})) break;
    }
    return false;
}

Contents split_gml(const Part& file, const Source& source) {
    std::vector<Part> parts;
    LineCounter lines(source);
    for (const Pair& pair : pairs_of(source.text, source)) {
        if (pair.is_list && pair.key == "graph") parts.push_back(piece_of(file, pair.value, lines));
        if (pair.key == "node" || pair.key == "edge")
            source.fail(pair.key, fmt::format("this {} stands outside the graph", pair.key));
    }
    return listed(std::move(parts));
}

Reading read_gml(const Source& source) {
    Graph graph(source);
    bool is_directed = false;
    std::string_view text = source.text;
    while (const std::optional<Pair> pair = take_pair(text, source)) {
        if (pair->key == "directed") is_directed = says_directed(*pair, source);
        if (pair->key == "node")
            graph.add_vertex(required(pairs_of(pair->value, source), "id", *pair, source), pair->key);
        if (pair->key == "edge") add_gml_edge(graph, *pair, source);
    }
    return std::move(graph).finish(is_directed);
}

}  // namespace jordan
