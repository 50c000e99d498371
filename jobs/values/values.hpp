// Eigenvalues, functions of the matrix, and its forms, as the expressions of docs/values.md.
#pragma once

#include "core/base/tasks.hpp"
#include "core/derived/markov.hpp"
#include "core/derived/stability.hpp"
#include "core/numbers/field_matrix.hpp"
#include "core/problem/request.hpp"
#include "core/problem/structure.hpp"
#include "jobs/syntax/numerals.hpp"
#include "jobs/values/decimals.hpp"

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

/// The fastest solutions go as t^power e^(rate t), or as k^power rate^k.
struct WrittenGrowth {
    Stability verdict = Stability::asymptotic;
    /// Its digits tell it from 1 in discrete time, unless it is 1.
    Enclosure rate{"0", "0", "0"};
    size_t power = 0;
    /// The first few of the `count` that decide it.
    std::vector<Root> eigenvalues{};
    size_t count = 0;
};

/// With a vector, each matrix is the one row of its product.
struct WrittenValues {
    /// For each factor.
    std::vector<std::vector<Root>> roots;
    /// The t or k of those that are in no symbol.
    std::optional<Expr> at;
    /// Of a kind other than the rational one.
    std::optional<WrittenForm> form;

    /// By the keys of `matrix_answers`. The radius is empty for an exact one, and for a closed form.
    std::map<std::string_view, DecimalRows> matrices;
    std::optional<Expr> function;
    std::vector<Expr> vector;
    bool is_row_vector = false;
    /// Of closed forms in decimals, or 0.
    size_t decimals = 0;

    /// For each `Time`.
    std::array<WrittenGrowth, 2> growth;
    /// Those of `limit_keys` that exist.
    std::map<std::string_view, ExprRows> limits;
    std::optional<MarkovChain> markov;
    /// 0 if there is none.
    Integer order;
    size_t centralizer = 0;
    /// With parameters, for "form", "exp" and "power": the hypersurfaces on which the generic one may not
    /// hold.
    std::map<std::string, FieldVector> exceptions;
};

/// The answers that are matrices, in the order of a record.
struct MatrixAnswer {
    std::string_view key;
    bool Extras::*is_asked;
    bool takes_vector;
};
inline constexpr auto matrix_answers = std::to_array<MatrixAnswer>({{"exp", &Extras::exp, true},
                                                                    {"power", &Extras::power, true},
                                                                    {"function", &Extras::function, true},
                                                                    {"semisimple", &Extras::parts, false},
                                                                    {"nilpotent", &Extras::parts, false},
                                                                    {"drazin", &Extras::drazin, false}});

inline constexpr std::array<std::string_view, 3> limit_keys{"power", "mean", "exp"};

WrittenGrowth written_growth(Spectrum& spectrum, const Structure& structure, Time time, size_t digits,
                             Tasks& tasks);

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
