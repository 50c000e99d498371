// Text beside a matrix may be left out only if it cannot bear on the matrix.
#pragma once

#include "jobs/syntax/source.hpp"

namespace jordan {

enum class Remark {
    /// Its words are looked at.
    comment,
    /// So are its numbers, which may be a scalar, or a row that was not recognised.
    title
};

/// Warns if the text may bear on a matrix of this order. A title that names a field gives the matrix that
/// field.
void leave_out(std::string_view text, Remark kind, size_t order, const Source& source, Account& account);

/// Such as "Z/5" for "mod 5", and "GF(4)" for "\mathbb{F}_4". They need not be fields.
std::vector<std::string> named_fields(std::string_view text);

/// Whether the text names a field, and says nothing else but the order. An order of 0 stands for any.
bool only_names_a_field(std::string_view text, size_t order);

}  // namespace jordan
