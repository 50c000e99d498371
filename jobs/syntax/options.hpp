// How a file is to be read, and what comes of it.
#pragma once

#include <string>

#include "core/base/tasks.hpp"
#include "core/graph/graph_matrices.hpp"
#include "core/numbers/field_matrix.hpp"
#include "jobs/syntax/parameter_names.hpp"
#include "jobs/text/number.hpp"

namespace jordan {

/// formats.cpp has a row for each, in this order.
enum class Format : uint8_t {
    automatic,
    npy,
    npz,
    mat,
    xlsx,
    matrix_market,
    harwell_boeing,
    meataxe,
    octave,
    graphml,
    gml,
    pajek,
    graph6,
    latex,
    json,
    brackets,
    sms,
    dense,
    table,
    edges,
    undirected_edges,
    // These are found only inside other files.
    stored,
    sheet,
    frame,
    refused
};

/// A frame has labels on both sides by its format, though nobody has said that they belong together.
enum class Labels { automatic, none, rows, columns, both, framed };
enum class EmptyLines { automatic, zero, skip, split };
enum class Totals { automatic, keep, drop };

/// What a file says, apart from a matrix, of the numbers in it.
struct Scope {
    /// A name that a script has defined.
    struct Binding {
        std::string name;
        /// The field that it stands for or generates. Empty for a variable that hides a number such as i.
        std::string field{};
        bool is_generator = false;

        bool operator==(const Binding&) const = default;
    };

    /// The name of the field, or empty.
    std::string field{};
    std::vector<Binding> bindings{};

    bool is_empty() const { return field.empty() && bindings.empty(); }
    /// The latest, or null.
    const Binding* binding_of(std::string_view name) const;
};

struct ReadOptions {
    Format format = Format::automatic;
    /// The name or number of one matrix of a file.
    std::string select;
    /// The column or attribute that weighs a graph's edges, or "none".
    std::string weights;
    /// For tables. A character of 0 is told from the content.
    Labels labels = Labels::automatic;
    EmptyLines empty_lines = EmptyLines::automatic;
    Totals totals = Totals::automatic;
    char delimiter = 0;
    char decimal_mark = 0;
    /// Decimals are replaced by the simplest fraction within this distance.
    std::optional<Rational> tolerance;
    Limits limits;
    /// Null leaves the field to the file.
    FieldPointer field;
    /// Another name for z.
    std::string generator;
    /// In a record, z is that of the field, whatever the letters of its name are.
    bool is_record = false;
    /// Of the part that is being read.
    Scope scope;
    /// For each matrix or statement that is read while a file is split.
    std::optional<double> timeout;
    /// If given, they share the reading of a long file.
    Tasks* tasks = nullptr;
    GivenParameters parameters;
    /// The matrix of the graph that is meant.
    GraphMatrix as = GraphMatrix::adjacency;
};

/// What was done in reading.
struct Account {
    /// The format, and what was left out or assumed.
    std::string read_as;
    /// Where another reading stays possible.
    std::vector<std::string> warnings{};
    Scope scope{};
    /// Some entry was typed with a decimal point, and is no integer.
    bool has_decimals = false;
    /// The values of --set, in their one spelling.
    std::string set{};
    GraphMatrix as = GraphMatrix::adjacency;

    /// Adds a clause to `read_as`, once.
    void note(std::string_view clause);
    /// Adds all of another, whose field stands only if this has none.
    void include(const Account& other);
};

struct Reading {
    FieldMatrix matrix;
    Account account{};
    /// Its name, if it was selected from several.
    std::string selected{};

    size_t order() const { return matrix.order(); }
};

}  // namespace jordan
