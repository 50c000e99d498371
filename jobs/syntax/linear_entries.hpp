// Entries such as 3*z + 1 and 2-5i, of which large matrices over a field are made. They are read and
// evaluated without the general grammar and without arithmetic in the field.
#pragma once

#include "jobs/syntax/value.hpp"

namespace jordan {

/// Takes a whole item of at most two terms: a short integer, and such a multiple of z or i. Nothing for any
/// other text.
std::optional<Value> take_linear(std::string_view& text, const Context* context, MatrixBuilder& builder);

/// Where all formulas are polynomials in this name, of less than this degree, and written out in terms: the
/// entries of each power.
std::optional<std::vector<std::vector<Entry>>> planes_of(std::span<const FormulaEntry> formulas,
                                                         std::string_view name, size_t degree);

}  // namespace jordan
