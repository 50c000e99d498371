// Eigenvalues, functions of the matrix, and its forms, as the expressions of docs/values.md.
#pragma once

#include "core/base/tasks.hpp"
#include "core/numbers/field_matrix.hpp"
#include "core/problem/request.hpp"
#include "core/problem/structure.hpp"
#include "jobs/values/decimals.hpp"
#include "jobs/values/numerals.hpp"

namespace jordan {

inline constexpr size_t usual_digits = 15;

struct Root {
    Enclosure decimal;
    /// Up to degree 2.
    std::optional<Expr> exact{};
};

/// A P = P J.
struct WrittenForm {
    ExprRows form;
    ExprRows transform;
    bool is_exact = true;
};

struct WrittenValues {
    /// For each factor.
    std::vector<std::vector<Root>> roots;
    ExprRows exp;
    ExprRows power;
    /// The k of that, if it is no symbol.
    std::optional<Integer> at;
    /// Of a kind other than the rational one.
    std::optional<WrittenForm> form;
};

/// Refuses what has no meaning over the field.
void check_meaning(const Extras& with, const Field& field);

/// In the order of `eigenvalues_of`.
std::vector<Root> written_roots(const Numerals& numerals, const FieldPolynomial& factor, size_t digits,
                                Tasks& tasks);
std::vector<std::vector<Root>> written_roots(const Structure& structure, size_t digits, Tasks& tasks);

/// The structure has all factors, with their bases, and for a complex or a real form their chains.
WrittenForm written_form(const FieldMatrix& matrix, const Structure& structure, FormKind kind, size_t digits,
                         Tasks& tasks);

}  // namespace jordan
