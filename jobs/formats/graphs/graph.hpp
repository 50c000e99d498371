// A graph whose vertices are declared, and whose edges have attributes, on its way to its adjacency matrix.
#pragma once

#include <map>
#include <unordered_map>

#include "jobs/syntax/value.hpp"

namespace jordan {

/// An undirected edge counts in both directions, but a loop once. Repeated edges add up.
void add_edge(MatrixBuilder& builder, size_t from, size_t to, Rational weight, bool is_directed);
/// The weight is a number or a formula.
void add_edge(MatrixBuilder& builder, size_t from, size_t to, Value weight, bool is_directed);

/// A number, or an element of a field such as 1+2i. `piece` gives the place.
Value weight_in(std::string_view word, std::string_view piece, MatrixBuilder& builder);

class Graph {
public:
    explicit Graph(const Source& source) : builder_(source) {}

    /// `piece` gives the place in the file.
    void add_vertex(std::string_view id, std::string_view piece);
    void add_edge(std::string_view from, std::string_view to, std::optional<bool> is_directed,
                  std::string_view piece);
    /// Of the last edge.
    void set_attribute(std::string_view name, std::string_view value);
    /// For the edges that lack it.
    void set_default(std::string_view name, std::string_view value);

    Reading finish(bool is_directed) &&;

private:
    struct Edge {
        std::string from;
        std::string to;
        std::optional<bool> is_directed;
        std::string_view piece;
    };
    struct Column {
        std::vector<std::pair<size_t, std::string>> values;
        std::string otherwise;
        bool is_numeric = true;
    };

    Column& column(std::string_view name, std::string_view value);
    size_t vertex(const std::string& id, std::string_view piece) const;

    MatrixBuilder builder_;
    std::unordered_map<std::string, size_t> vertices_;
    std::vector<Edge> edges_;
    std::map<std::string, Column, std::less<>> columns_;
};

}  // namespace jordan
