// Reads the matrices of a file in any of the formats of docs/formats.md. A file is first split into parts,
// with one matrix each. A part can be sent elsewhere, and is read there.
#pragma once

#include <functional>
#include <memory>

#include "core/base/error.hpp"
#include "jobs/formats/options.hpp"

namespace jordan {

struct Part {
    /// Its variable or sheet, if it has one.
    std::string name;
    Format format = Format::automatic;
    /// It keeps `bytes` alive.
    std::shared_ptr<const std::string> owner{};
    std::string_view bytes{};
    size_t first_line = 1;
    Account account{};

    static Part holding(std::string name, Format format, std::string bytes);

    /// Without the name.
    std::string packed() const;
    /// Empty where the file says nothing of its field or its names.
    std::string packed_scope() const;
    /// It points into the text.
    static Part unpacked(std::string_view text);
};

/// The matrices of a file, or the one that the options select. There is at least one.
struct Contents {
    size_t size = 0;
    std::function<Part(size_t)> part;
    /// Whether the file has others. Then each part has a name of its own, which may be its number.
    bool has_several = false;
};

/// From the bytes of a file. Messages begin with `name` and the line.
Contents contents_of(std::string bytes, const std::string& name, const ReadOptions& options);

Reading read_part(const Part& part, const std::string& name, const ReadOptions& options);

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

/// For --format.
Format format_named(std::string_view name);

/// Whether the line is a graph in graph6 or digraph6, and that line as a part.
bool is_graph6(std::string_view line);
Part graph6_part(std::string_view line, size_t number);

}  // namespace jordan
