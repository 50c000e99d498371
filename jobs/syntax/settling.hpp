// The field of a matrix: that of --field, or else the one that its file names, or else the one that its
// entries generate.
#pragma once

#include "core/numbers/field_polynomial.hpp"
#include "jobs/syntax/source.hpp"

namespace jordan {

/// Notes that the file names this field. Refuses a second one.
void state_field(Account& account, std::string_view name, const Source& source, std::string_view piece);

/// By the options and the file, which must agree. Null if neither names one.
FieldPointer named_field_of(const Account& account, const Source& source);

/// Adds those entries to a reading over Q, and takes it to its field.
void settle_field(Reading& reading, Irrationals irrationals, const Source& source);

/// A polynomial in one variable over the field, such as "x^2 + (z + 1)*x + z" or "x - I".
FieldPolynomial parse_polynomial_over(const FieldPointer& field, std::string_view text,
                                      const ReadOptions& options);
/// Whether the text may be a polynomial over some field.
bool may_be_polynomial_over_a_field(std::string_view text, const ReadOptions& options);

}  // namespace jordan
