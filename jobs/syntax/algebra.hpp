// Arithmetic on whole matrices. Each entry that it makes is charged to the builder, which so limits the work
// too.
#pragma once

#include <map>

#include "jobs/syntax/value.hpp"

namespace jordan {

/// A matrix whose entries can be found and set. Those that are not there are 0.
struct Cells {
    using Place = std::pair<size_t, size_t>;

    size_t rows = 0;
    size_t columns = 0;
    std::map<Place, Value> entries{};

    /// The entries take the text as their place.
    static Cells of(Value matrix, std::string_view text, MatrixBuilder& builder);
    Value value(Algebra algebra, std::string_view text) &&;
};

/// A deep copy.
Value charged_copy(const Value& value, MatrixBuilder& builder);

/// For a list too, by its brackets and separators.
Algebra algebra_of(const Value& value);

/// Of numbers or matrices. The signs are + - * / ^, the entrywise .* ./ .^, the product of matrices @, the
/// remainder %, and // for a quotient that is rounded down.
Value operated(std::string_view sign, Value left, Value right, MatrixBuilder& builder);

/// NumPy and SymPy give the matrix itself as its first power.
Origin origin_of_power(const Value& exponent);
Value matrix_power(Value base, const Rational& exponent, std::string_view text, MatrixBuilder& builder);
Value kronecker_product(Value left, Value right, std::string_view text, MatrixBuilder& builder);
/// The blocks of each row stand side by side. A number is a block of order 1.
Value from_blocks(std::vector<Values> rows, Algebra algebra, std::string_view text, MatrixBuilder& builder);
Value from_diagonal_blocks(Values blocks, Algebra algebra, std::string_view text, MatrixBuilder& builder);

}  // namespace jordan
