// A file is split into parts, with one matrix each. This is what the splitters share.
#pragma once

#include <functional>
#include <memory>

#include "jobs/syntax/source.hpp"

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

/// By the reader that the table of formats has for it.
Reading read_part(const Part& part, const std::string& name, const ReadOptions& options);

/// A piece of a file's text as a part of its own, in the same format.
Part piece_of(const Part& file, std::string_view piece, LineCounter& lines);

/// A part whose reading fails for this cause.
Part refused_part(std::string name, std::string cause);

/// Gives each part what was found in the text around them all.
void share(Account common, std::span<Part> parts, const Source& source);

/// Parts without a name, or with the name of another, are called by their numbers.
Contents listed(std::vector<Part> parts);

/// A variable of a file, which may be no matrix at all.
struct Variable {
    Part part;
    bool is_square = true;
    /// Whether it has at least two rows and two columns.
    bool is_large = true;
    /// It has a type that is not read, and may hold a matrix.
    bool is_unread = false;
};

Variable variable_of(Part part, uint64_t rows, uint64_t columns);
/// `what` is such as "an object".
Variable unread_variable(std::string name, std::string_view what);

/// The square ones. Scalars count only where nothing is larger or unread, and the rest only where nothing is
/// square. A variable that the options select always counts.
Contents matrices_among(std::vector<Variable> variables, const Source& source);

/// The name at the end of the text, which is taken off it. Empty if there is none.
std::string_view take_last_name(std::string_view& text);

/// Reads each expression for its shape, where there are several to choose from.
std::vector<Variable> with_shapes(std::vector<Part> expressions, const Source& source);

/// The number of entries in the first row of an expression, without reading them.
size_t likely_order(std::string_view expression);

}  // namespace jordan
