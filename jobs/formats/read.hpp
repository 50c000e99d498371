// Reads a matrix in any of the formats of docs/formats.md.
#pragma once

#include <string>

#include "core/numbers/matrix.hpp"
#include "jobs/text/number.hpp"

namespace jordan {

enum class Format { automatic, matrix_market, sms, dense, table, brackets, edges, undirected_edges, npy };
enum class Labels { automatic, none, rows, columns, both };
enum class EmptyLines { automatic, zero, skip };

struct ReadOptions {
    Format format = Format::automatic;
    /// For tables. A character of 0 is told from the content.
    Labels labels = Labels::automatic;
    EmptyLines empty_lines = EmptyLines::automatic;
    char delimiter = 0;
    char decimal_mark = 0;
    /// Decimals are replaced by the simplest fraction within this distance.
    std::optional<Rational> tolerance;
    Limits limits;
};

struct Reading {
    RationalMatrix matrix;
    std::vector<std::string> warnings;
};

/// From the bytes of a file. Messages begin with `name` and the line.
Reading read_matrix(std::string bytes, const std::string& name, const ReadOptions& options);

Reading read_matrix_file(const std::string& path, const std::string& name, const ReadOptions& options);

/// From a JSON array that stands on line `line` of a manifest.
Reading read_inline_matrix(std::string_view text, const std::string& name, size_t line,
                           const ReadOptions& options);

}  // namespace jordan
