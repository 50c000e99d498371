// Reads the matrices of a file in any of the formats of docs/formats.md. A file is first split into parts,
// with one matrix each. A part can be sent elsewhere, and is read there.
#pragma once

#include "jobs/formats/parts/parts.hpp"

namespace jordan {

/// From the bytes of a file. Messages begin with `name` and the line.
Contents contents_of(std::string bytes, const std::string& name, const ReadOptions& options);

/// Where one matrix was wanted.
struct SeveralMatrices : Failure {
    using Failure::Failure;
};

Reading read_matrix(std::string bytes, const std::string& name, const ReadOptions& options);
Reading read_matrix_file(const std::string& path, const std::string& name, const ReadOptions& options);

/// From a JSON array that stands on line `line` of a manifest.
Reading read_inline_matrix(std::string_view text, const std::string& name, size_t line,
                           const ReadOptions& options);

/// Takes a matrix that was read without them to the field of the options.
Reading over_named_field(Reading reading, const std::string& name, const ReadOptions& options);

/// The matrix of its graph that the options ask for, unless it is that already.
Reading as_graph_matrix(Reading reading, const std::string& name, const ReadOptions& options);

/// From a list in any brackets or none, a row or a column of a table, Matrix Market or .npy.
FieldVector read_vector(std::string bytes, const std::string& name, const FieldMatrix& matrix,
                        const ReadOptions& options);

/// For --format.
Format format_named(std::string_view name);

}  // namespace jordan
