// Pajek's networks: a count of vertices, and then sections of arcs, edges, their lists, or a matrix.
#include <fmt/format.h>

#include "jobs/formats/graphs/graph.hpp"
#include "jobs/formats/parts/readers.hpp"
#include "jobs/formats/tables/cell_values.hpp"

namespace jordan {
namespace {

/// Such as "*arcs", for a line that begins a section.
std::string section_of(std::string_view line) {
    return line.starts_with('*') ? lowercase(take_word(line)) : std::string();
}

bool begins_data_of_vertices(std::string_view section) {
    return is_one_of(section, {"*partition", "*vector", "*permutation", "*cluster", "*hierarchy"});
}

class PajekReader {
public:
    explicit PajekReader(const Source& source) : source_(source), builder_(source) {}

    Reading run() && {
        std::string_view text = source_.text;
        for (std::string_view line = take_data_line(text); !line.empty(); line = take_data_line(text)) {
            if (line.starts_with('*')) {
                begin_section(line);
            } else if (section_ == "*matrix") {
                add_row(line);
            } else if (section_.ends_with("list")) {
                const uint32_t from = vertex(take_word(line));
                while (!trimmed(line).empty())
                    add_edge(builder_, from, vertex(take_word(line)), Rational{1}, section_ == "*arcslist");
            } else if (section_ == "*arcs" || section_ == "*edges") {
                add_link(line);
            } else if (section_ == "*vertices") {
                vertex(take_word(line));
            } else {
                source_.fail(line, "the line stands in no section");
            }
        }
        end_matrix(text);
        if (!order_) source_.fail({}, "the network has no line *Vertices");
        return std::move(builder_).finish(*order_);
    }

private:
    uint32_t vertex(std::string_view word) const {
        return source_.checked_index(word, order_.value_or(0), 1);
    }

    void begin_section(std::string_view line) {
        end_matrix(line);
        section_ = section_of(line);
        take_word(line);
        if (section_ == "*vertices") {
            const std::optional<uint64_t> count = parse_count(take_word(line));
            if (!count || order_) source_.fail(line, "a network has one line *Vertices, with their number");
            order_ = source_.checked_order(line, *count, *count);
            first_mode_ = parse_count(take_word(line)).value_or(0);
            if (first_mode_ > *count) source_.fail(line, "the first mode has more vertices than the network");
        } else if (is_one_of(section_, {"*arcs", "*edges", "*arcslist", "*edgeslist", "*matrix"})) {
            if (section_ == "*matrix" && first_mode_ > 0) builder_.note("undirected, between two modes");
            builder_.note(section_ == "*matrix"           ? "a matrix"
                          : section_.starts_with("*arcs") ? "directed"
                                                          : "undirected");
            const std::string_view relation =
                trimmed(line).starts_with(':') ? take_word(line) : std::string_view();
            if (!relation.empty()) note_relation(relation);
        } else if (section_ != "*network") {
            source_.fail(line, fmt::format("the section {} of Pajek is not known", excerpt(section_)));
        }
    }

    void note_relation(std::string_view relation) {
        if (!relation_.empty() && relation != relation_)
            builder_.warn({}, "the network has several relations, which are added up");
        relation_ = relation;
    }

    /// A weight may follow the two ends, and then pairs of a key and a style.
    void add_link(std::string_view line) {
        std::string_view first = take_word(line);
        if (first.ends_with(':')) note_relation(std::exchange(first, take_word(line)));
        const uint32_t from = vertex(first);
        const std::string_view second = take_word(line);
        if (second.empty()) source_.fail(first, "an edge needs two vertices");
        const std::string_view third = take_word(line);
        const bool has_weight = !third.empty() && third[0] != '[' &&
                                (!is_letter(third[0]) || is_missing_value(third) ||
                                 (trimmed(line).empty() && is_formula(third, source_.options)));
        if (third.starts_with('[') || trimmed(line).starts_with('['))
            builder_.warn({}, "the edges have times, which are left out");
        const bool is_weighed = has_weight && lowercase(source_.options.weights) != "none";
        if (is_weighed) builder_.note("weighted");
        add_edge(builder_, from, vertex(second), weight_in(is_weighed ? third : "1", third, builder_),
                 section_ == "*arcs");
    }

    /// With two modes, the rows are the vertices of the first and the columns those of the second.
    size_t columns() const { return order_.value_or(0) - first_mode_; }
    size_t entries() const { return (first_mode_ > 0 ? first_mode_ : columns()) * columns(); }

    void add_row(std::string_view line) {
        for (std::string_view word = take_word(line); !word.empty(); word = take_word(line), ++entries_) {
            if (entries_ == entries())
                source_.fail(word, "the matrix has more entries than its vertices imply");
            add_edge(builder_, entries_ / columns(), first_mode_ + entries_ % columns(),
                     weight_in(word, word, builder_), first_mode_ == 0);
        }
    }

    void end_matrix(std::string_view piece) {
        const size_t expected = entries();
        if (section_ == "*matrix" && entries_ < expected)
            source_.fail(piece, fmt::format("the matrix ends after {} of {} entries", entries_, expected));
        entries_ = 0;
    }

    const Source& source_;
    MatrixBuilder builder_;
    std::optional<size_t> order_;
    /// How many vertices the first of two modes has, or 0.
    size_t first_mode_ = 0;
    std::string section_;
    std::string_view relation_;
    size_t entries_ = 0;
};

}  // namespace

bool is_pajek(std::string_view text) {
    const std::string section = section_of(take_data_line(text));
    return is_one_of(section, {"*network", "*vertices"}) || begins_data_of_vertices(section);
}

// A project file has networks, and between them partitions and vectors of their vertices.
Contents split_pajek(const Part& file, const Source& source) {
    std::vector<Part> parts;
    LineCounter lines(source);
    bool is_in_network = false;
    bool is_first = true;
    std::string_view text = source.text;
    for (std::string_view line = take_data_line(text); !line.empty(); line = take_data_line(text)) {
        const std::string section = section_of(line);
        if (section == "*network" || (std::exchange(is_first, false) && !begins_data_of_vertices(section))) {
            is_first = false;
            parts.emplace_back(piece_of(file, line, lines)).name =
                section == "*network" ? trimmed(line.substr(section.size())) : "";
            is_in_network = true;
        } else if (begins_data_of_vertices(section)) {
            is_in_network = false;
        } else if (is_in_network) {
            parts.back().bytes = spanning(parts.back().bytes, line);
        } else if (!section.empty() && section != "*vertices") {
            source.fail(line, "this section stands outside a network");
        }
    }
    return listed(std::move(parts));
}

Reading read_pajek(const Source& source) {
    return PajekReader(source).run();
}

}  // namespace jordan
