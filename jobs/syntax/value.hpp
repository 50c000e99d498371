// What an expression comes to. One grammar serves for an entry and for all that stands around a matrix:
//
//     items   := [item {separator item}]
//     item    := product {(+ | -) product}
//     product := tight {[* | / | // | % | @] tight}  without a sign only as in 2i, 3z^2 or (1+i)sqrt(2)
//     tight   := signed {(%*% | %% | .) signed}
//     signed  := {+ | -} postfix [(^ | **) {+ | -} postfix]
//     postfix := primary {' | ~ | % | .name[(items)]}
//     primary := number | "string" | [name] open items close | name          open := ( [ { <
//
// Separators are commas, semicolons, bars, = and :, line ends and spaces. A sign with more space before it
// than after it begins an item.
#pragma once

#include <functional>

#include "jobs/syntax/language.hpp"
#include "jobs/syntax/source.hpp"

namespace jordan {

/// The one before an item. The stronger of two stands for both.
enum class Separator : uint8_t {
    start,
    none,
    space,
    line,
    comma,
    semicolon,
    two_semicolons,
    bar,
    equals,
    colon
};

/// What the signs do to a matrix, which follows from how it was made. * is the product of matrices for
/// `semicolons` ([1 2; 3 4]), `matrix` and `numpy_matrix`, and that of the entries for `entrywise` and
/// `numpy_array`. For nested `lists` systems differ, a `vector` has one axis, and `numpy_narrow` has a short
/// type.
enum class Algebra : uint8_t {
    lists,
    vector,
    semicolons,
    matrix,
    entrywise,
    numpy_array,
    numpy_matrix,
    numpy_narrow
};

/// A call such as print(A) or jordan(A) stands for A, and nothing may be computed from it.
enum class Interest : uint8_t { none, shown, asked };

/// A matrix may share its entries with a variable, be the variable, or be newly made.
enum class Origin : uint8_t { shared, variable, made };

struct Value;
using Values = std::vector<Value>;

/// Of any shape.
struct Rectangle {
    size_t rows = 0;
    size_t columns = 0;
    std::vector<Entry> entries{};
    std::vector<FormulaEntry> formulas{};

    /// A number or a formula.
    void add(size_t row, size_t column, Value value);
    void for_positions(const auto& change) {
        for (Entry& entry : entries) change(entry.row, entry.column);
        for (FormulaEntry& entry : formulas) change(entry.row, entry.column);
    }
    void transpose();
};

struct Value {
    /// A word is a name or a call that has no value here. It is an error only where an entry belongs.
    enum class Kind : uint8_t { number, formula, word, string, list, matrix };
    struct Compound {
        Values items;
        Rectangle matrix{};
        Expr formula{};
    };

    Kind kind = Kind::word;
    Separator before = Separator::start;
    /// Of a list: its opening bracket, or 'c' for a vector of R.
    char bracket = 0;
    Algebra algebra = Algebra::lists;
    Interest interest = Interest::none;
    Origin origin = Origin::shared;
    /// Of a word: it is a name to which nothing has given a value.
    bool is_free_name = false;
    /// As written; for a string, without its quotes.
    std::string_view text{};
    Rational number{};
    std::unique_ptr<Compound> compound{};

    static Value of(Rational number, std::string_view text);
    static Value of(Expr formula, std::string_view text);
    static Value of(Values items, char bracket, std::string_view text);
    static Value of(Rectangle matrix, Algebra algebra, std::string_view text);

    bool is_list() const { return kind == Kind::list; }
    bool is_formula() const { return kind == Kind::formula; }
    bool is_scalar() const { return kind < Kind::list; }
    Values& items() const { return compound->items; }
    Expr& formula() const { return compound->formula; }
    /// Of a number or a formula.
    Expr tree() && { return is_formula() ? std::move(formula()) : Expr::number(std::move(number)); }
    /// A list of `key: value` or `key = value`.
    bool is_dictionary() const {
        return is_list() && items().size() > 1 && items()[1].before >= Separator::equals;
    }
};

/// What the statements before an expression have settled.
struct Context {
    Language language = Language::unknown;
    std::function<bool(std::string_view)> is_variable;
    /// A word, if it is not known.
    std::function<Value(std::string_view)> value_of;
    /// The parser sets it where a call has no value.
    mutable bool has_unknown_call = false;
};

/// The items of a piece of the builder's text. The builder keeps the limits and the warnings.
Values parse_items(std::string_view text, MatrixBuilder& builder, const Context* context = nullptr);

/// The same where an entry belongs, so that no work goes into a matrix such as ones(3000).
Values parse_entries(std::string_view text, MatrixBuilder& builder);

/// One expression, or rows that are printed one by one. A field may follow, as in "[...] mod 5".
Value parse_value(std::string_view text, MatrixBuilder& builder, const Context* context = nullptr);

/// One expression whose value is a matrix.
Reading read_brackets(const Source& source);

/// One polynomial. Any one name is its variable, and factors need no sign between them.
Value parse_polynomial_item(std::string_view text, MatrixBuilder& builder);

/// The value of an entry, a number or a formula; or a failure that says what it is instead.
Value evaluate_entry(std::string_view text, MatrixBuilder& builder);
Value as_entry(Value value, MatrixBuilder& builder);
Formula as_formula(Value value, MatrixBuilder& builder);

/// A scalar is a matrix of order 1, and a list has rows.
Rectangle as_matrix(Value value, MatrixBuilder& builder);
/// Each list is a row.
Rectangle from_rows(Values lists, MatrixBuilder& builder);
/// A flat list, cut into rows or into columns.
Rectangle reshaped(Value list, size_t rows, size_t columns, bool by_columns, MatrixBuilder& builder);

/// `operation` is one of + - * / ^ between scalars, or * or / between a matrix and a scalar.
Value combined(char operation, Value left, Value right, MatrixBuilder& builder);
Value negated(Value value, std::string_view text, MatrixBuilder& builder);
Value transposed(Value value, std::string_view text, MatrixBuilder& builder);
/// The conjugate transpose.
Value adjoint(Value value, std::string_view text, MatrixBuilder& builder);

struct Call {
    /// In lower case, and without a module such as "np.".
    std::string name;
    Values arguments;
    std::string_view text;
    /// For x.name(...), whose first argument is x.
    bool is_method = false;
    Language language = Language::unknown;

    /// Of a matrix that it makes from nothing, by its module or the language.
    Algebra algebra() const;
};

Value called(Call call, MatrixBuilder& builder);
/// Matrix(...), in each system's way.
Value constructed(Call call, MatrixBuilder& builder);
/// eye(3), kron(A, B), inv(A) and the like.
Value built(Call call, MatrixBuilder& builder);

/// The number that a name such as I, z or zeta8 stands for.
std::optional<Expr> irrational_named(std::string_view name, MatrixBuilder& builder);
/// sqrt(2), E(8), Z(5), Mod(1, 7) and the like.
std::optional<Value> irrational_call(Call& call, MatrixBuilder& builder);
/// CRootOf(x**3 - 2, 0), from its text.
Value indexed_root(std::string_view text, const Source& source);
/// For numbers and formulas.
Value raised_formula(Value base, const Rational& exponent, std::string_view text, MatrixBuilder& builder);

std::string plain_name(std::string_view name);
/// These take plain names.
bool makes_a_matrix(std::string_view name);
bool builds_a_matrix(std::string_view name);
/// `asked` for such as jordan_form: what the user would have asked of another system.
Interest interest_of(std::string_view name);
/// Julia puts the type of the entries before the bracket.
bool names_a_type(std::string_view name);

}  // namespace jordan
