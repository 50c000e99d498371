#include "jobs/syntax/algebra.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "jobs/text/strings.hpp"

namespace jordan {
namespace {

/// About what an entry takes in a map.
constexpr size_t bytes_of_a_cell = 128;

bool multiplies_matrices(Algebra algebra) {
    return algebra == Algebra::semicolons || algebra == Algebra::matrix || algebra == Algebra::numpy_matrix;
}

bool multiplies_entries(Algebra algebra) {
    return algebra == Algebra::entrywise || algebra == Algebra::numpy_array;
}

Algebra common_algebra(Algebra a, Algebra b) {
    if (a == b || b <= Algebra::vector) return a;
    if (a <= Algebra::vector) return b;
    return multiplies_matrices(a) && multiplies_matrices(b) ? std::max(a, b) : Algebra::lists;
}

/// One operation, whose text is the place of its failures.
class Operation {
public:
    Operation(std::string_view text, MatrixBuilder& builder) : text_(text), builder_(builder) {}

    [[noreturn]] void fail(std::string_view cause) const {
        builder_.source().fail(text_, fmt::format("{} {}; write the result out", excerpt(text_), cause));
    }

    Cells cells(Value value) const { return Cells::of(std::move(value), text_, builder_); }
    Value number(Rational value) const { return Value::of(std::move(value), text_); }

    Value of_entries(char sign, const Value& a, const Value& b) const {
        if (sign != '%' && sign != '_') {
            Value result = combined(sign, charged_copy(a, builder_), charged_copy(b, builder_), builder_);
            result.text = text_;
            return as_entry(std::move(result), builder_);
        }
        if (a.kind != Value::Kind::number || b.kind != Value::Kind::number || !a.number.is_integer() ||
            !b.number.is_integer() || b.number.sign() <= 0 || !builder_.account().scope.field.empty())
            fail("is read only for integers and a positive divisor");
        Value result = charged_copy(a, builder_);
        (sign == '%' ? fmpz_fdiv_r : fmpz_fdiv_q)(result.number.numerator, a.number.numerator,
                                                  b.number.numerator);
        result.text = text_;
        return result;
    }

    /// A scalar stands for each entry.
    Cells entry_by_entry(char sign, Value left, Value right) const {
        const std::array<bool, 2> is_scalar{left.is_scalar(), right.is_scalar()};
        const std::array<Cells, 2> sides{cells(std::move(left)), cells(std::move(right))};
        Cells result{sides[is_scalar[0] ? 1 : 0].rows, sides[is_scalar[0] ? 1 : 0].columns};
        if (!is_scalar[1] && (sides[1].rows != result.rows || sides[1].columns != result.columns))
            fail("has matrices of different shapes");
        const Value zero = number({});
        const auto at = [&](size_t side, Cells::Place place) -> const Value& {
            const auto found = sides[side].entries.find(is_scalar[side] ? Cells::Place() : place);
            return found == sides[side].entries.end() ? zero : found->second;
        };
        const auto fill = [&](Cells::Place place) {
            result.entries[place] = of_entries(sign, at(0, place), at(1, place));
        };
        if (has("+-*", sign) && !is_scalar[0] && !is_scalar[1]) {
            for (const Cells& side : sides) {
                for (const auto& [place, entry] : side.entries) fill(place);
            }
        } else {
            for (size_t k = 0; k < result.rows * result.columns; ++k)
                fill({k / result.columns, k % result.columns});
        }
        return result;
    }

    Cells product(const Cells& a, const Cells& b) const {
        if (a.columns != b.rows) fail("multiplies matrices whose shapes do not fit");
        Cells result{a.rows, b.columns};
        for (const auto& [place, left] : a.entries) {
            charged_copy(left, builder_);
            for (auto right = b.entries.lower_bound({place.second, 0});
                 right != b.entries.end() && right->first.first == place.second; ++right) {
                Value term = of_entries('*', left, right->second);
                const auto [sum, is_first] = result.entries.try_emplace({place.first, right->first.second});
                sum->second = is_first ? std::move(term)
                                       : combined('+', std::move(sum->second), std::move(term), builder_);
            }
        }
        return result;
    }

    Cells identity(size_t order) const {
        Cells result{order, order};
        for (size_t i = 0; i < order; ++i) result.entries[{i, i}] = charged_copy(number({1}), builder_);
        return result;
    }

    /// By Gauss and Jordan, on the matrix beside the identity.
    Cells inverse(const Cells& matrix) const {
        const size_t n = matrix.rows;
        builder_.charge({}, text_, bytes_of_a_cell * n * n);
        std::vector rows(n, std::vector<Rational>(2 * n));
        for (const auto& [place, entry] : matrix.entries) {
            if (entry.is_formula()) fail("inverts a matrix that is not rational");
            rows[place.first][place.second] = entry.number;
        }
        for (size_t i = 0; i < n; ++i) rows[i][n + i] = {1};
        for (size_t k = 0; k < n; ++k) {
            const auto pivot = std::find_if(rows.begin() + k, rows.end(),
                                            [&](const auto& row) { return !row[k].is_zero(); });
            if (pivot == rows.end()) fail("inverts a singular matrix");
            rows[k].swap(*pivot);
            for (size_t i = 0; i < n; ++i) {
                if (i == k || rows[i][k].is_zero()) continue;
                const Rational multiple = rows[i][k] / rows[k][k];
                for (size_t j = k; j < 2 * n; ++j)
                    builder_.charge(rows[i][j] -= multiple * rows[k][j], text_, bytes_of_a_cell);
            }
        }
        Cells result{n, n};
        for (size_t k = 0; k < n * n; ++k)
            result.entries[{k / n, k % n}] = number(rows[k / n][n + k % n] / rows[k / n][k / n]);
        return result;
    }

    /// NumPy's integers wrap around, and its floats round.
    Value checked(Value result) const {
        constexpr size_t bits_of_a_double = 53;
        if (result.kind != Value::Kind::matrix || result.algebra < Algebra::numpy_array) return result;
        for (const Entry& entry : result.compound->matrix.entries) {
            if (entry.value.is_integer() && entry.value.numerator.bits() > bits_of_a_double)
                fail("has entries that are too long for NumPy's numbers");
        }
        return result;
    }

    Value with_scalar(std::string_view sign, Value left, Value right) const {
        const bool is_first = left.is_scalar();
        const Algebra algebra = algebra_of(is_first ? right : left);
        const Value& scalar = is_first ? left : right;
        if (algebra == Algebra::numpy_narrow && sign != "/") fail("may overflow the type of its entries");
        if (sign.ends_with('*') || (sign.ends_with('/') && sign != "//" && !is_first)) {
            const bool may_wrap = sign == "*" && scalar.kind == Value::Kind::number &&
                                  scalar.number.is_integer() &&
                                  scalar.text.find_first_of(".e") == std::string_view::npos;
            Value result = combined(sign.back(), std::move(left), std::move(right), builder_);
            return may_wrap ? checked(std::move(result)) : std::move(result);
        }
        if (sign == "^" && !is_first && multiplies_matrices(algebra) && scalar.kind == Value::Kind::number)
            return matrix_power(std::move(left), right.number, text_, builder_);
        const bool is_entrywise =
            sign[0] == '.' || multiplies_entries(algebra) || (sign == "%" && algebra > Algebra::vector);
        if (!is_entrywise || sign == "@") fail("has a number beside a matrix, on which systems differ");
        return checked(entry_by_entry(sign == "//" ? '_' : sign.back(), std::move(left), std::move(right))
                           .value(algebra, text_));
    }

    Value of_matrices(std::string_view sign, Value left, Value right) const {
        const auto [low, high] = std::minmax({algebra_of(left), algebra_of(right)});
        if (high == Algebra::numpy_narrow) fail("may overflow the type of its entries");
        // Elsewhere a flat list is neither a row nor a column.
        if ((low == Algebra::vector || high == Algebra::vector) && high != Algebra::semicolons)
            fail("computes with a vector");
        const Algebra algebra = common_algebra(low, high);
        const bool are_matrices =
            multiplies_matrices(high) && (multiplies_matrices(low) || low == Algebra::vector);
        if (sign == "@" || (sign == "*" && are_matrices))
            return checked(product(cells(std::move(left)), cells(std::move(right))).value(algebra, text_));
        const bool is_entrywise = sign == "+"   ? high != Algebra::lists
                                  : sign == "*" ? multiplies_entries(low) && multiplies_entries(high)
                                                : sign == "-" || sign[0] == '.';
        if (!is_entrywise) fail(fmt::format("has a '{}' between matrices, on which systems differ", sign));
        return checked(entry_by_entry(sign.back(), std::move(left), std::move(right)).value(algebra, text_));
    }

    void put(Cells& whole, Cells&& block, Cells::Place corner) const {
        for (auto& [place, entry] : block.entries)
            whole.entries[{corner.first + place.first, corner.second + place.second}] = std::move(entry);
        whole.rows = std::max(whole.rows, corner.first + block.rows);
        whole.columns = std::max(whole.columns, corner.second + block.columns);
        check_shape(whole);
    }

    void check_shape(const Cells& matrix) const {
        const size_t longer = std::max(matrix.rows, matrix.columns);
        builder_.source().checked_order(text_, longer, longer);
    }

private:
    std::string_view text_;
    MatrixBuilder& builder_;
};

}  // namespace

Cells Cells::of(Value matrix, std::string_view text, MatrixBuilder& builder) {
    Rectangle given = as_matrix(std::move(matrix), builder);
    Cells cells{given.rows, given.columns};
    for (auto& [row, column, number] : given.entries)
        cells.entries[{row, column}] = Value::of(std::move(number), text);
    for (auto& [row, column, formula] : given.formulas)
        cells.entries[{row, column}] = Value::of(std::move(formula.tree), text);
    builder.charge({}, text, bytes_of_a_cell * cells.entries.size());
    return cells;
}

Value Cells::value(Algebra algebra, std::string_view text) && {
    Rectangle matrix{rows, columns};
    for (auto& [place, entry] : entries) matrix.add(place.first, place.second, std::move(entry));
    return Value::of(std::move(matrix), algebra, text);
}

Value charged_copy(const Value& value, MatrixBuilder& builder) {
    builder.charge(value.number, value.text, bytes_of_a_cell / 2);
    Value copy{value.kind, value.before, value.bracket, value.algebra};
    copy.text = value.text;
    copy.number = value.number;
    if (!value.compound) return copy;
    const auto charge = [&](const Expr& node) { builder.charge(node.value, value.text, 2 * sizeof(Expr)); };
    const auto& [items, matrix, formula] = *value.compound;
    formula.for_nodes(charge);
    for (const Entry& entry : matrix.entries) builder.charge(entry.value, value.text, sizeof(Entry));
    for (const FormulaEntry& entry : matrix.formulas) entry.value.tree.for_nodes(charge);
    copy.compound = std::make_unique<Value::Compound>(Value::Compound{{}, matrix, formula});
    for (const Value& item : items) copy.items().push_back(charged_copy(item, builder));
    return copy;
}

Algebra algebra_of(const Value& value) {
    if (!value.is_list() || value.algebra != Algebra::lists || value.items().empty()) return value.algebra;
    const bool is_spaced = std::ranges::any_of(value.items(), [](const Value& each) {
        return each.before > Separator::none && each.before != Separator::comma;
    });
    if (value.items()[0].is_list()) return value.bracket == '{' ? Algebra::entrywise : Algebra::lists;
    if (value.bracket == '[' && (is_spaced || !value.items()[0].is_scalar()))
        return value.items()[0].is_scalar() || is_spaced ? Algebra::semicolons : Algebra::lists;
    return value.bracket == '<' && is_spaced ? Algebra::lists : Algebra::vector;
}

Origin origin_of_power(const Value& exponent) {
    return exponent.number == Rational{1} ? Origin::shared : Origin::made;
}

Value operated(std::string_view sign, Value left, Value right, MatrixBuilder& builder) {
    const Operation operation(spanning(left.text, right.text), builder);
    if (left.is_scalar() && right.is_scalar()) {
        if (sign == "@") operation.fail("is a product of matrices, between numbers");
        return sign == "%" || sign == "//"
                   ? operation.of_entries(sign == "%" ? '%' : '_', left, right)
                   : combined(sign.back(), std::move(left), std::move(right), builder);
    }
    if (sign == "^" && right.kind == Value::Kind::word &&
        is_one_of(right.text, {"T", "t", "%T", "(T)", "(t)"})) {
        const std::string_view text = spanning(left.text, right.text);
        return transposed(std::move(left), text, builder);
    }
    const Origin origin = sign == "^" ? origin_of_power(right) : Origin::made;
    Value result = left.is_scalar() || right.is_scalar()
                       ? operation.with_scalar(sign, std::move(left), std::move(right))
                       : operation.of_matrices(sign, std::move(left), std::move(right));
    result.origin = origin;
    return result;
}

Value matrix_power(Value base, const Rational& exponent, std::string_view text, MatrixBuilder& builder) {
    const Operation operation(text, builder);
    const Algebra algebra = algebra_of(base);
    Cells square = operation.cells(std::move(base));
    if (square.rows != square.columns || !exponent.is_integer() || algebra == Algebra::numpy_narrow)
        operation.fail("is no whole power of a square matrix");
    if (exponent.sign() < 0) square = operation.inverse(square);
    Integer count;
    fmpz_abs(count, exponent.numerator);
    Cells power = operation.identity(square.rows);
    for (size_t bit = count.bits(); bit-- > 0;) {
        power = operation.product(power, power);
        if (fmpz_tstbit(count, bit) != 0) power = operation.product(power, square);
    }
    return operation.checked(std::move(power).value(algebra, text));
}

Value kronecker_product(Value left, Value right, std::string_view text, MatrixBuilder& builder) {
    const Operation operation(text, builder);
    const Algebra algebra = common_algebra(algebra_of(left), algebra_of(right));
    if (algebra_of(left) == Algebra::numpy_narrow || algebra_of(right) == Algebra::numpy_narrow)
        operation.fail("may overflow the type of its entries");
    const Cells a = operation.cells(std::move(left));
    const Cells b = operation.cells(std::move(right));
    Cells result{a.rows * b.rows, a.columns * b.columns};
    operation.check_shape(result);
    for (const auto& [outer, x] : a.entries) {
        for (const auto& [inner, y] : b.entries)
            result.entries[{outer.first * b.rows + inner.first, outer.second * b.columns + inner.second}] =
                operation.of_entries('*', x, y);
    }
    return operation.checked(std::move(result).value(algebra, text));
}

Value from_blocks(std::vector<Values> rows, Algebra algebra, std::string_view text, MatrixBuilder& builder) {
    const Operation operation(text, builder);
    Cells whole;
    for (Values& blocks : rows) {
        Cells row;
        for (Value& each : blocks) {
            if (algebra_of(each) == Algebra::numpy_narrow) algebra = Algebra::numpy_narrow;
            const bool is_first = &each == blocks.data();
            Cells block = operation.cells(std::move(each));
            if (!is_first && block.rows != row.rows)
                operation.fail("has blocks of different heights in a row");
            operation.put(row, std::move(block), {0, row.columns});
        }
        if (&blocks != rows.data() && row.columns != whole.columns)
            operation.fail("has rows of blocks of different widths");
        operation.put(whole, std::move(row), {whole.rows, 0});
    }
    return std::move(whole).value(algebra, text);
}

Value from_diagonal_blocks(Values blocks, Algebra algebra, std::string_view text, MatrixBuilder& builder) {
    const Operation operation(text, builder);
    Cells whole;
    for (Value& each : blocks) {
        if (algebra_of(each) == Algebra::numpy_narrow) algebra = Algebra::numpy_narrow;
        operation.put(whole, operation.cells(std::move(each)), {whole.rows, whole.columns});
    }
    return std::move(whole).value(algebra, text);
}

}  // namespace jordan
