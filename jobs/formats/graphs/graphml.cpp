// GraphML. The vertices of nested graphs are those of the outermost one.
#include <fmt/format.h>

#include "jobs/formats/containers/xml.hpp"
#include "jobs/formats/graphs/graph.hpp"
#include "jobs/formats/parts/readers.hpp"

namespace jordan {
namespace {

/// Passes over the elements of other namespaces, with all that they hold.
void parse_graphml(const Source& source, const XmlVisitor& begin, const XmlVisitor& end) {
    std::optional<std::string> own_prefix;
    size_t foreign_depth = 0;
    parse_xml(
        source.text, source,
        [&](const XmlElement& element) {
            if (!own_prefix && element.name == "graphml") own_prefix = element.prefix;
            const std::optional<std::string_view> space =
                element.prefix.empty() ? element["xmlns"] : std::nullopt;
            const bool is_foreign =
                own_prefix && element.name != "graphml" &&
                (space ? !has(*space, "graphml.graphdrawing.org") : element.prefix != *own_prefix);
            foreign_depth > 0 || is_foreign ? void(++foreign_depth) : begin(element);
        },
        [&](const XmlElement& element) { foreign_depth > 0 ? void(--foreign_depth) : end(element); });
}

class GraphmlReader {
public:
    explicit GraphmlReader(const Source& source) : source_(source), graph_(source) {}

    Reading run() && {
        parse_graphml(
            source_, [&](const XmlElement& element) { begin(element); },
            [&](const XmlElement& element) { end(element); });
        return std::move(graph_).finish(is_directed_);
    }

private:
    std::string_view required(const XmlElement& element, std::string_view attribute) const {
        const std::optional<std::string_view> value = element[attribute];
        if (!value) source_.fail(element.piece, fmt::format("the {} has no '{}'", element.name, attribute));
        return *value;
    }

    void begin(const XmlElement& element) {
        const std::string_view name = element.name;
        if (data_depth_ > 0 || name == "data") {
            if (data_depth_++ == 0) key_ = element["key"].value_or("");
        } else if (name == "key") {
            key_ = required(element, "id");
            if (is_one_of(element["for"].value_or("all"), {"edge", "all"}))
                names_[key_] = element["attr.name"].value_or(key_);
        } else if (name == "graph") {
            const std::string_view direction = required(element, "edgedefault");
            if (!is_one_of(direction, {"directed", "undirected"}))
                source_.fail(element.piece, "'edgedefault' must be directed or undirected");
            directions_.push_back(direction == "directed");
            is_directed_ = directions_[0];
        } else if (name == "node" || name == "edge") {
            if (directions_.empty())
                source_.fail(element.piece, fmt::format("this {} stands outside the graph", name));
            name == "node" ? graph_.add_vertex(required(element, "id"), element.piece) : add_edge(element);
        } else if (name == "hyperedge" || name == "locator") {
            source_.fail(element.piece, fmt::format("a graph with a {} has no adjacency matrix here", name));
        }
        open_.push_back({name == "edge", edges_});
    }

    void add_edge(const XmlElement& element) {
        const std::string own =
            lowercase(trimmed(element["directed"].value_or(directions_.back() ? "1" : "0")));
        if (!is_one_of(own, {"true", "1", "false", "0"}))
            source_.fail(element.piece, "'directed' must be true or false");
        graph_.add_edge(required(element, "source"), required(element, "target"),
                        is_one_of(own, {"true", "1"}), element.piece);
        ++edges_;
        // yEd and others put the weight there, against the standard.
        if (const std::optional<std::string_view> weight = element["weight"])
            graph_.set_attribute("weight", *weight);
    }

    void end(const XmlElement& element) {
        const std::string_view text = trimmed(element.text);
        const auto known = names_.find(key_);
        open_.pop_back();
        if (data_depth_ > 0) {
            if (--data_depth_ > 0 || open_.empty() || !open_.back().is_edge || text.empty()) return;
            if (open_.back().edges != edges_)
                source_.fail(element.piece, "the data of an edge must stand before the graph in it");
            graph_.set_attribute(known == names_.end() ? key_ : known->second, text);
        } else if (element.name == "default" && known != names_.end() && !text.empty()) {
            graph_.set_default(known->second, text);
        } else if (element.name == "graph") {
            directions_.pop_back();
        }
    }

    const Source& source_;
    Graph graph_;
    /// Of the keys for edges, by their ids.
    std::map<std::string, std::string> names_;
    std::string key_;
    /// Of the graphs that are open.
    std::vector<bool> directions_;
    bool is_directed_ = true;
    /// An element, and how many edges there were when it had begun.
    struct Open {
        bool is_edge;
        size_t edges;
    };
    std::vector<Open> open_;
    size_t edges_ = 0;
    size_t data_depth_ = 0;
};

}  // namespace

bool is_graphml(std::string_view text) {
    text = trimmed(text.substr(0, 1 << 16));
    return text.starts_with('<') && (has(text, "<graphml") || has(text, ":graphml "));
}

// A part is the document without its other graphs.
Contents split_graphml(const Part& file, const Source& source) {
    std::vector<std::pair<std::string, std::string_view>> graphs;
    size_t depth = 0;
    parse_graphml(
        source,
        [&](const XmlElement& element) {
            if (element.name == "graph" && depth++ == 0)
                graphs.emplace_back(element["id"].value_or(""), element.piece);
        },
        [&](const XmlElement& element) {
            if (element.name == "graph" && --depth == 0 && !element.piece.empty())
                graphs.back().second = spanning(graphs.back().second, element.piece);
        });
    if (graphs.size() < 2) return listed(std::vector<Part>(graphs.size(), file));
    const std::string_view all = spanning(graphs.front().second, graphs.back().second);
    const std::string head(source.text.data(), all.data());
    const std::string tail(all.data() + all.size(), source.text.data() + source.text.size());
    source.check_size(static_cast<double>(graphs.size()) * static_cast<double>(head.size() + tail.size()),
                      "the graphs expand");
    std::vector<Part> parts;
    LineCounter lines(source);
    for (const auto& [id, text] : graphs)
        parts.emplace_back(Part::holding(id, Format::graphml, std::string(head).append(text).append(tail)))
            .first_line = lines.line_of(text) + 1 - source.line_of(all);
    return listed(std::move(parts));
}

Reading read_graphml(const Source& source) {
    return GraphmlReader(source).run();
}

}  // namespace jordan
