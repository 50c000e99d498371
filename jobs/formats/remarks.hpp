// Text beside a matrix may be left out only if it cannot bear on the matrix.
#pragma once

#include "jobs/formats/source.hpp"

namespace jordan {

enum class Remark {
    /// Its words are looked at.
    comment,
    /// So are its numbers, which may be a scalar, or a row that was not recognised.
    title
};

/// Warns if the text may bear on a matrix of this order, and refuses a title that names a finite field.
void leave_out(std::string_view text, Remark kind, size_t order, const Source& source, Account& account);

/// Such as "GF(5)" for "mod 5" or "\mathbb{F}_5". Empty if the text names no finite field or ring.
std::string named_field(std::string_view text);

/// Refuses a matrix over that field.
[[noreturn]] void refuse_field(const Source& source, std::string_view piece, std::string_view field);

}  // namespace jordan
