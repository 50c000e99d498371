// How a file is to be read, and what comes of it.
#pragma once

#include <string>

#include "core/base/tasks.hpp"
#include "core/numbers/matrix.hpp"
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
enum class EmptyLines { automatic, zero, skip };
enum class Totals { automatic, keep, drop };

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
    /// If given, they share the reading of a long file.
    Tasks* tasks = nullptr;
};

/// What was done in reading.
struct Account {
    /// The format, and what was left out or assumed.
    std::string read_as;
    /// Where another reading stays possible.
    std::vector<std::string> warnings{};

    /// Adds a clause to `read_as`, once.
    void note(std::string_view clause);
};

struct Reading {
    RationalMatrix matrix;
    Account account{};
    /// Its name, if it was selected from several.
    std::string selected{};
};

}  // namespace jordan
