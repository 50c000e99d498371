#include "jobs/formats/graphs/graph.hpp"

#include <fmt/format.h>

#include "jobs/formats/parts/attributes.hpp"
#include "jobs/formats/tables/cell_values.hpp"

namespace jordan {

void add_edge(MatrixBuilder& builder, size_t from, size_t to, Rational weight, bool is_directed) {
    if (!is_directed && from != to) builder.add(to, from, weight);
    builder.add(from, to, std::move(weight));
}

void add_edge(MatrixBuilder& builder, size_t from, size_t to, Value weight, bool is_directed) {
    if (!weight.is_formula()) return add_edge(builder, from, to, std::move(weight.number), is_directed);
    Formula formula = as_formula(std::move(weight), builder);
    if (!is_directed && from != to) builder.add(to, from, formula);
    builder.add(from, to, std::move(formula));
}

Value weight_in(std::string_view word, std::string_view piece, MatrixBuilder& builder) {
    if (is_number(word) || !is_formula(word, builder.source().options))
        return Value::of(builder.number(word, piece), piece);
    return evaluate_entry(word, builder);
}

void Graph::add_vertex(std::string_view id, std::string_view piece) {
    if (!vertices_.emplace(id, vertices_.size()).second)
        builder_.source().fail(piece, fmt::format("the vertex {} is declared twice", excerpt(id)));
    builder_.source().checked_order(piece, vertices_.size(), vertices_.size());
}

void Graph::add_edge(std::string_view from, std::string_view to, std::optional<bool> is_directed,
                     std::string_view piece) {
    edges_.push_back({std::string(from), std::string(to), is_directed, piece});
}

Graph::Column& Graph::column(std::string_view name, std::string_view value) {
    Column& found = columns_[std::string(name)];
    found.is_numeric =
        found.is_numeric && (is_number(value) || is_hexadecimal(value) || is_missing_value(value) ||
                             (role_of(name) == Role::weight && is_formula(value, builder_.source().options)));
    return found;
}

void Graph::set_attribute(std::string_view name, std::string_view value) {
    auto& values = column(name, value).values;
    if (!values.empty() && values.back().first == edges_.size() - 1 && role_of(name) == Role::weight)
        builder_.source().fail(edges_.back().piece, fmt::format("the edge has {} twice", excerpt(name)));
    values.emplace_back(edges_.size() - 1, value);
}

void Graph::set_default(std::string_view name, std::string_view value) {
    column(name, value).otherwise = value;
}

size_t Graph::vertex(const std::string& id, std::string_view piece) const {
    const auto found = vertices_.find(id);
    if (found == vertices_.end())
        builder_.source().fail(
            piece, fmt::format("the edge has the end {}, which is not declared as a vertex", excerpt(id)));
    return found->second;
}

Reading Graph::finish(bool is_directed) && {
    builder_.note(is_directed ? "directed" : "undirected");
    std::vector<Attribute> attributes;
    for (const auto& [name, each] : columns_) attributes.push_back({name, each.is_numeric});
    std::vector<std::string_view> weights(edges_.size(), "1");
    if (const std::optional<size_t> chosen = choose_weight(attributes, false, builder_)) {
        const std::string_view name = attributes[*chosen].name;
        const Column& own = columns_.find(name)->second;
        if (!own.otherwise.empty()) weights.assign(edges_.size(), own.otherwise);
        for (const auto& [edge, value] : own.values) weights[edge] = value;
        if (own.otherwise.empty() && own.values.size() < edges_.size())
            builder_.note("1 where an edge has no weight");
        if (lowercase(name) != "weight" && builder_.source().options.weights.empty())
            builder_.warn(
                {},
                fmt::format("the numbers under {} are taken as weights; say --weights NAME or --weights none",
                            excerpt(name)));
    }
    for (size_t k = 0; k < edges_.size(); ++k) {
        const Edge& edge = edges_[k];
        jordan::add_edge(builder_, vertex(edge.from, edge.piece), vertex(edge.to, edge.piece),
                         weight_in(weights[k], edge.piece, builder_), edge.is_directed.value_or(is_directed));
    }
    return std::move(builder_).finish(vertices_.size());
}

}  // namespace jordan
