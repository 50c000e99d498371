// Arithmetic on entries, and the scaling and transposing of a matrix.
#include <fmt/format.h>

#include "jobs/syntax/algebra.hpp"
#include "jobs/syntax/parameters.hpp"
#include "jobs/syntax/value.hpp"

namespace jordan {
namespace {

void check_bits(double bits, std::string_view piece, const Source& source) {
    constexpr double bits_of_a_digit = 3.33;
    const size_t most = source.options.limits.digits;
    if (bits > bits_of_a_digit * static_cast<double>(most) + 1)
        source.fail(piece,
                    fmt::format("{} has more than {} digits; raise the limit with --max-digits",
                                excerpt(piece), most),
                    ErrorKind::limit);
}

Rational raised(Rational base, const Rational& exponent, std::string_view text, const Source& source) {
    Integer count;
    fmpz_abs(count, exponent.numerator);
    // 0, 1 and -1 are held to the limit too.
    const size_t bits = std::max({base.numerator.bits(), base.denominator.bits(), size_t{2}}) - 1;
    check_bits(count.bits() > 40 ? HUGE_VAL : fmpz_get_d(count) * static_cast<double>(bits), text, source);
    fmpz_pow_ui(base.numerator, base.numerator, fmpz_get_ui(count));
    fmpz_pow_ui(base.denominator, base.denominator, fmpz_get_ui(count));
    return exponent.sign() >= 0 ? std::move(base)
                                : Rational::reduced(std::move(base.denominator), std::move(base.numerator));
}

Rational calculated(char operation, Rational left, const Rational& right, std::string_view text,
                    MatrixBuilder& builder) {
    const Source& source = builder.source();
    if (operation == '/' ? right.is_zero() : operation == '^' && left.is_zero() && right.sign() < 0)
        source.fail(text, excerpt(text) + " divides by zero");
    switch (operation) {
        case '+': left += right; break;
        case '-': left -= right; break;
        case '*': left *= right; break;
        case '/': left /= right; break;
        default: left = raised(std::move(left), right, text, source);
    }
    check_bits(static_cast<double>(std::max(left.numerator.bits(), left.denominator.bits())), text, source);
    builder.charge(left, text);
    return left;
}

Value copy_of(const Value& entry) {
    return entry.is_formula() ? Value::of(entry.formula(), entry.text) : Value::of(entry.number, entry.text);
}

/// Of two entries.
Value joined(char operation, Value left, Value right, std::string_view text, MatrixBuilder& builder) {
    if (operation == '^' && right.is_formula()) {
        const std::optional<Rational> exponent = rational_value(right.formula());
        if (!exponent) return {.text = text};
        right = Value::of(*exponent, right.text);
    }
    if (operation == '^' && (left.is_formula() || !right.number.is_integer()))
        return raised_formula(std::move(left), right.number, text, builder);
    if (!left.is_formula() && !right.is_formula())
        return Value::of(calculated(operation, std::move(left.number), right.number, text, builder), text);
    if (!left.is_formula()) left = Value::of(Expr::number(std::move(left.number)), text);
    Expr a = std::move(left.formula());
    Expr b = std::move(right).tree();
    left.formula() = operation == '+'   ? std::move(a) + std::move(b)
                     : operation == '-' ? std::move(a) - std::move(b)
                     : operation == '*' ? std::move(a) * std::move(b)
                                        : std::move(a) / std::move(b);
    left.text = text;
    return left;
}

/// A list stays a list, as it may be a row or a vector of R.
void scale(Value& value, char operation, const Value& scalar, std::string_view text, MatrixBuilder& builder) {
    const auto scaled = [&](Value entry) {
        if (scalar.is_formula())
            scalar.formula().for_nodes(
                [&](const Expr& node) { builder.charge(node.value, text, sizeof(Expr)); });
        return joined(operation, std::move(entry), copy_of(scalar), text, builder);
    };
    if (value.is_scalar()) {
        const std::string_view own = value.text;
        const Separator before = value.before;
        value = scaled(as_entry(std::move(value), builder));
        value.text = own;
        value.before = before;
        return;
    }
    if (value.is_dictionary()) builder.source().fail(text, "a scalar stands beside a list of positions");
    for (Value& item : value.items()) scale(item, operation, scalar, text, builder);
    Rectangle& matrix = value.compound->matrix;
    for (auto& [row, column, formula] : std::exchange(matrix.formulas, {}))
        matrix.add(row, column, scaled(Value::of(std::move(formula.tree), text)));
    for (auto& [row, column, number] : std::exchange(matrix.entries, {}))
        matrix.add(row, column, scaled(Value::of(std::move(number), text)));
}

}  // namespace

void Rectangle::add(size_t row, size_t column, Value value) {
    const auto i = static_cast<uint32_t>(row);
    const auto j = static_cast<uint32_t>(column);
    if (value.is_formula()) {
        formulas.push_back({i, j, {std::move(value.formula()), value.text}});
    } else if (!value.number.is_zero()) {
        entries.push_back({i, j, std::move(value.number)});
    }
}

void Rectangle::transpose() {
    std::swap(rows, columns);
    for_positions([](uint32_t& row, uint32_t& column) { std::swap(row, column); });
}

Value Value::of(Expr formula, std::string_view text) {
    return {.kind = Kind::formula,
            .text = text,
            .compound = std::make_unique<Compound>(Compound{{}, {}, std::move(formula)})};
}

Value Value::of(Rational number, std::string_view text) {
    return {.kind = Kind::number, .text = text, .number = std::move(number)};
}

Value Value::of(Values items, char bracket, std::string_view text) {
    return {.kind = Kind::list,
            .bracket = bracket,
            .text = text,
            .compound = std::make_unique<Compound>(Compound{std::move(items), {}})};
}

Value Value::of(Rectangle matrix, Algebra algebra, std::string_view text) {
    return {.kind = Kind::matrix,
            .algebra = algebra,
            .text = text,
            .compound = std::make_unique<Compound>(Compound{{}, std::move(matrix)})};
}

Value evaluate_entry(std::string_view text, MatrixBuilder& builder) {
    if (is_number(text)) return Value::of(builder.number(text), text);
    // A string within a string would nest without a limit.
    const bool may_parse = text.find_first_of("\"'\\") == std::string_view::npos && !is_missing_value(text);
    Values values = may_parse ? parse_entries(text, builder) : Values();
    if (values.size() != 1) builder.source().fail(text, why_no_entry(text));
    return as_entry(std::move(values[0]), builder);
}

Formula as_formula(Value value, MatrixBuilder& builder) {
    Value entry = as_entry(std::move(value), builder);
    const std::string_view text = entry.text;
    return {std::move(entry).tree(), text};
}

Value as_entry(Value value, MatrixBuilder& builder) {
    if (value.is_free_name) value = as_parameter(std::move(value), builder);
    if (value.is_formula() && (value.text == "j" || value.text == "-j") &&
        !builder.source().options.parameters.has("j"))
        builder.warn({}, "j is taken as the imaginary unit, though it may be a parameter");
    if (value.kind <= Value::Kind::formula) return value;
    if (value.kind == Value::Kind::string) return evaluate_entry(trimmed(value.text), builder);
    builder.source().fail(value.text,
                          value.is_scalar()
                              ? why_no_entry(value.text)
                              : "a list stands where an entry belongs; a matrix has two levels of brackets");
}

Value combined(char operation, Value left, Value right, MatrixBuilder& builder) {
    const std::string_view text = spanning(left.text, right.text);
    if (left.is_scalar() && right.is_scalar()) {
        if (operation == '^' && left.kind == Value::Kind::word && is_one_of(left.text, {"e", "E", "%e"})) {
            Call call{"exp", {}, text};
            call.arguments.push_back(std::move(right));
            return called(std::move(call), builder);
        }
        left = as_parameter(std::move(left), builder);
        right = as_parameter(std::move(right), builder);
        if (left.kind == Value::Kind::word || right.kind == Value::Kind::word) return {.text = text};
        Value first = as_entry(std::move(left), builder);
        return joined(operation, std::move(first), as_entry(std::move(right), builder), text, builder);
    }

    const bool is_scalar_first = operation == '*' && left.is_scalar();
    if (is_scalar_first) std::swap(left, right);
    right = as_entry(std::move(right), builder);
    check_scalar(right, is_scalar_first || operation == '/', builder);
    scale(left, operation, right, text, builder);
    left.text = text;
    return left;
}

Value negated(Value value, std::string_view text, MatrixBuilder& builder) {
    if (value.is_free_name) value = as_parameter(std::move(value), builder);
    if (value.kind == Value::Kind::number) {
        fmpz_neg(value.number.numerator, value.number.numerator);
    } else if (value.kind != Value::Kind::word) {
        if (value.algebra == Algebra::numpy_narrow)
            builder.source().fail(text, excerpt(text) + " may overflow the type of its entries");
        scale(value, '*', Value::of(Rational{-1}, text), text, builder);
        value.origin = Origin::made;
    }
    value.text = text;
    return value;
}

Value transposed(Value value, std::string_view text, MatrixBuilder& builder) {
    const Algebra algebra = algebra_of(value);
    Rectangle matrix = as_matrix(std::move(value), builder);
    matrix.transpose();
    return Value::of(std::move(matrix), algebra, text);
}

Value adjoint(Value value, std::string_view text, MatrixBuilder& builder) {
    Value result = transposed(std::move(value), text, builder);
    for (FormulaEntry& entry : result.compound->matrix.formulas) {
        if (!conjugate(entry.value.tree))
            builder.source().fail(entry.value.text,
                                  fmt::format("the conjugate of {} cannot be taken; write the transpose out",
                                              excerpt(entry.value.text)));
        builder.note("conjugated and transposed");
    }
    return result;
}

}  // namespace jordan
