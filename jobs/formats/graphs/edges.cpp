// Edge lists: a line is "from to", with a weight or not, or the name of a vertex alone.
#include <fmt/format.h>

#include <algorithm>

#include "jobs/formats/graphs/edge_columns.hpp"
#include "jobs/formats/graphs/graph.hpp"
#include "jobs/formats/parts/attributes.hpp"
#include "jobs/formats/parts/readers.hpp"
#include "jobs/formats/tables/cell_values.hpp"
#include "jobs/syntax/remarks.hpp"
#include "jobs/syntax/value.hpp"

namespace jordan {
namespace {

class EdgeReader {
public:
    explicit EdgeReader(const Source& source)
        : source_(source),
          builder_(source),
          all_(edge_lines_of(source)),
          columns_(take_edge_columns(all_, builder_)),
          is_directed_(source.options.format != Format::undirected_edges) {}

    Reading run() && {
        for (const EdgeLine& line : all_.lines) add_vertices(line);
        source_.checked_order({}, vertices_.size(), vertices_.size());
        sort_numbered_vertices();
        choose_attribute();
        std::vector<std::pair<size_t, size_t>> undirected;
        size_t edges = 0;
        for (const EdgeLine& line : all_.lines) {
            if (is_vertex_alone(line)) continue;
            const size_t from = places_[line.fields[columns_.source]];
            const size_t to = places_[line.fields[columns_.target]];
            const bool is_directed = is_arc(line);
            if (!is_directed && from != to) undirected.emplace_back(from, to);
            add_edge(builder_, from, to, weight_of(line), is_directed);
            ++edges;
        }
        if (edges == 0)
            builder_.warn(
                {},
                "each line is taken as a vertex, and none as an edge; name the delimiter with --delimiter");
        warn_of_both_directions(std::move(undirected));
        for (const EdgeLine& comment : all_.comments) account_for(comment);
        return std::move(builder_).finish(vertices_.size());
    }

private:
    bool is_vertex_alone(const EdgeLine& line) const {
        return line.fields.size() == columns_.source + 1 && columns_.target > columns_.source;
    }

    void add_vertices(const EdgeLine& line) {
        if (columns_.count > 0 && line.fields.size() > columns_.count)
            source_.fail(line.text, "the line has more fields than the header");
        for (const size_t column :
             {columns_.source, is_vertex_alone(line) ? columns_.source : columns_.target}) {
            const std::string_view name =
                column < line.fields.size() ? line.fields[column] : std::string_view();
            if (name.empty()) source_.fail(line.text, "a vertex or the weight of an edge is missing");
            if (!places_.try_emplace(name, vertices_.size()).second) continue;
            vertices_.push_back(name);
            if (source_.options.delimiter == 0 && has_foreign_syntax(name, is_vertex_alone(line)))
                builder_.warn(name, fmt::format("{} is taken as the name of a vertex, though it may be in a "
                                                "syntax that is not read; --delimiter settles it",
                                                excerpt(name)));
        }
    }

    static bool has_foreign_syntax(std::string_view name, bool is_alone) {
        const auto is_unbalanced = [&](std::string_view pair) {
            return std::ranges::count(name, pair[0]) != std::ranges::count(name, pair[1]);
        };
        return is_unbalanced("()") || is_unbalanced("[]") || is_unbalanced("{}") || name.ends_with(':') ||
               name.ends_with(';') || has(name, "->") || std::ranges::none_of(name, is_in_name) ||
               is_missing_value(name) || (is_alone && name.find_first_of(" \t,;|") != std::string_view::npos);
    }

    /// Single letters are often meant to differ by their case.
    void warn_of_like_names() {
        std::unordered_map<std::string, std::string_view> spellings;
        for (const std::string_view name : vertices_) {
            if (name.size() < 2) continue;
            const auto [first, is_new] =
                spellings.try_emplace(lowercase(name.substr(0, name.find_last_not_of('.') + 1)), name);
            if (!is_new) return warn_of_twins(first->second, name);
        }
    }

    void warn_of_twins(std::string_view first, std::string_view second) {
        builder_.warn(second,
                      fmt::format("{} and {} are taken as two vertices", excerpt(first), excerpt(second)));
    }

    /// Vertices go in the order of their numbers if all are numbers, and else in the order they come.
    void sort_numbered_vertices() {
        const auto number = [](std::string_view name) {
            return parse_count(name.ends_with(".0") ? name.substr(0, name.size() - 2) : name);
        };
        if (!std::ranges::all_of(vertices_, [&](std::string_view name) { return number(name).has_value(); }))
            return warn_of_like_names();
        std::ranges::stable_sort(vertices_, {}, number);
        for (size_t i = 0; i < vertices_.size(); ++i) places_[vertices_[i]] = i;
        const uint64_t lowest = number(vertices_.front()).value_or(0);
        if (const auto twin = std::ranges::adjacent_find(vertices_, {}, number); twin != vertices_.end()) {
            warn_of_twins(twin[0], twin[1]);
        } else if (lowest > 1 || number(vertices_.back()) != lowest + vertices_.size() - 1) {
            builder_.warn(
                {}, fmt::format("the vertex numbers have gaps, and only the {} that occur are vertices; "
                                "a line with one number adds a vertex without edges",
                                vertices_.size()));
        }
    }

    Values attributes_of(const EdgeLine& line, MatrixBuilder& builder) const {
        Values parsed = parse_items(line.attributes, builder);
        if (parsed.size() != 1 || !parsed[0].is_list() || parsed[0].items().size() % 2 != 0)
            source_.fail(line.text, "the attributes are not keys and values");
        return std::move(parsed[0].items());
    }

    void choose_attribute() {
        std::map<std::string_view, bool> are_numeric;
        MatrixBuilder scratch(source_);
        for (const EdgeLine& line : all_.lines) {
            if (line.attributes.size() <= 2) continue;
            const Values items = attributes_of(line, scratch);
            for (size_t k = 0; k < items.size(); k += 2)
                are_numeric[items[k].text] |= items[k + 1].kind <= Value::Kind::formula;
        }
        std::vector<Attribute> attributes;
        for (const auto& [name, is_numeric] : are_numeric) attributes.push_back({name, is_numeric});
        const std::string weights = lowercase(source_.options.weights);
        if (attributes.empty() && (columns_.count > 0 || weights.empty() || parse_count(weights))) return;
        if (const std::optional<size_t> chosen = choose_weight(attributes, false, builder_))
            attribute_ = attributes[*chosen].name;
    }

    Value weight_of(const EdgeLine& line) {
        if (!attribute_.empty() && !line.attributes.empty()) {
            Values items = attributes_of(line, builder_);
            for (size_t k = 0; k < items.size(); k += 2) {
                if (items[k].text == attribute_) return as_entry(std::move(items[k + 1]), builder_);
            }
        }
        const size_t column = columns_.weight.value_or(SIZE_MAX);
        if (!columns_.weight || (column >= line.fields.size() && columns_.count == 0))
            return Value::of(Rational{1}, {});
        if (column >= line.fields.size() || line.fields[column].empty())
            source_.fail(line.text, "a vertex or the weight of an edge is missing");
        const std::string_view text = line.fields[column];
        if (columns_.count == 0 && !std::exchange(is_weighted_, true)) builder_.note("weighted");
        if (is_hexadecimal(text) || (!is_number(text) && is_formula(text, source_.options)))
            return weight_in(text, text, builder_);
        if (has(text, ',') && source_.options.decimal_mark == 0)
            source_.fail(text, excerpt(text) + " has a comma; if it parts the decimals, say --decimal comma");
        return Value::of(value_of_cell({text, kind_of(text)},
                                       has(text, ',') ? source_.options.decimal_mark : '.', builder_),
                         text);
    }

    /// An edge that says what it is goes by that.
    bool is_arc(const EdgeLine& line) {
        std::optional<bool> own = line.is_directed;
        if (columns_.direction && *columns_.direction < line.fields.size()) {
            const std::string word = lowercase(line.fields[*columns_.direction]);
            if (is_one_of(word, {"directed", "true", "1"})) own = true;
            if (is_one_of(word, {"undirected", "mutual", "false", "0"})) own = false;
            if (!own) builder_.note("the types of the edges left out");
        }
        if (own == true && !is_directed_) {
            builder_.warn({},
                          "the file has directed edges, and they are taken as undirected, as --format says");
            return false;
        }
        if (own == false && is_directed_) builder_.note("undirected where the file says so");
        return own.value_or(is_directed_);
    }

    void warn_of_both_directions(std::vector<std::pair<size_t, size_t>> edges) {
        std::ranges::sort(edges);
        const auto twice = std::ranges::find_if(edges, [&](const auto& edge) {
            return std::ranges::binary_search(edges, std::pair(edge.second, edge.first));
        });
        if (twice == edges.end()) return;
        builder_.warn({}, fmt::format("the edge between {} and {} is listed in both directions, and counts "
                                      "twice; --format edges takes each line as one direction",
                                      excerpt(vertices_[twice->first]), excerpt(vertices_[twice->second])));
    }

    void account_for(const EdgeLine& comment) {
        leave_out(comment.text, Remark::comment, 0, source_, builder_.account());
        const std::string lower = lowercase(comment.text.substr(0, 200));
        const std::vector<std::string_view> words = words_of(lower);
        if (is_directed_ && (has(lower, "undirected") || (words.size() > 1 && words[1] == "sym")) &&
            !columns_.direction)
            builder_.warn(comment.text,
                          "the edges are taken as directed, though a comment says otherwise; see --format "
                          "undirected-edges");
        if (words.size() > 1 && words[1] == "bip")
            builder_.warn(
                comment.text,
                "a comment says that the graph is bipartite, and its two sides may share their numbers");
        if (words.size() > 2 && words[1] == "nodes:" &&
            parse_count(words[2]).value_or(vertices_.size()) != vertices_.size())
            builder_.warn(comment.text, fmt::format("a comment counts {} vertices, and {} occur", words[2],
                                                    vertices_.size()));
        const bool may_be_an_edge = comment.text.size() > 1 && !is_space(comment.text[1]) &&
                                    comment.fields.size() == all_.lines[0].fields.size() &&
                                    comment.fields.size() > 1;
        if (may_be_an_edge && !places_.contains(comment.fields[0]) && places_.contains(comment.fields[1]))
            builder_.warn(comment.text,
                          "the line is taken as a comment, though it may be an edge; put quotes around its "
                          "first vertex");
    }

    const Source& source_;
    MatrixBuilder builder_;
    EdgeLines all_;
    EdgeColumns columns_;
    bool is_directed_;
    bool is_weighted_ = false;
    std::string_view attribute_;
    std::vector<std::string_view> vertices_;
    std::unordered_map<std::string_view, size_t> places_;
};

}  // namespace

Reading read_edges(const Source& source) {
    return EdgeReader(source).run();
}

}  // namespace jordan
