// What the splitters of files share.
#pragma once

#include "jobs/formats/source.hpp"

namespace jordan {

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
};

Variable variable_of(Part part, uint64_t rows, uint64_t columns);

/// The square ones. Scalars count only where nothing is larger, and the rest only where nothing is square. A
/// variable that the options select always counts.
Contents matrices_among(std::vector<Variable> variables, const Source& source);

}  // namespace jordan
