// Entries with parameters, as rational functions.
#pragma once

#include "core/numbers/field_polynomial.hpp"
#include "jobs/syntax/value.hpp"

namespace jordan {

/// A name that --parameters declares or --set fixes; or nothing.
std::optional<Value> given_parameter(std::string_view name, MatrixBuilder& builder);

/// A name that has no value becomes a parameter where a number belongs. Any other value stays.
Value as_parameter(Value value, MatrixBuilder& builder);

/// Refuses names beside a matrix that may well be other matrices, or vectors.
void check_scalar(const Value& scalar, bool stands_first, MatrixBuilder& builder);

/// As `settle_field`. False if no entry has a parameter.
bool settle_parameters(Reading& reading, const Irrationals& irrationals, const Source& source);

/// An entry as it was read, with the names that parameters have within the program.
Expr with_inner_names(Expr formula, const Field& field);

/// A polynomial in x over a field with parameters. `constant` gives each largest part that has neither.
FieldPolynomial value_with_parameters(const Field& field, const Expr& expr, const Limits& limits,
                                      const std::function<Element(const Expr&)>& constant);

}  // namespace jordan
