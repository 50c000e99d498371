// Arithmetic on entries, and the scalars and transposes that may stand around a matrix.
#include <fmt/format.h>

#include "jobs/formats/expressions/value.hpp"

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
    if (!exponent.denominator.is_one())
        source.fail(text, excerpt(text) + " is a root; entries must be rational");
    Integer count;
    fmpz_abs(count, exponent.numerator);
    // 0, 1 and -1 are held to the limit too.
    const size_t bits = std::max({base.numerator.bits(), base.denominator.bits(), size_t{2}}) - 1;
    check_bits(count.bits() > 40 ? HUGE_VAL : fmpz_get_d(count) * static_cast<double>(bits), text, source);
    fmpz_pow_ui(base.numerator, base.numerator, fmpz_get_ui(count));
    fmpz_pow_ui(base.denominator, base.denominator, fmpz_get_ui(count));
    return fmpz_sgn(exponent.numerator) >= 0
               ? std::move(base)
               : Rational::reduced(std::move(base.denominator), std::move(base.numerator));
}

Rational calculated(char operation, Rational left, const Rational& right, std::string_view text,
                    MatrixBuilder& builder) {
    const Source& source = builder.source();
    if (operation == '/' ? right.numerator.is_zero()
                         : operation == '^' && left.numerator.is_zero() && fmpz_sgn(right.numerator) < 0)
        source.fail(text, excerpt(text) + " divides by zero");
    switch (operation) {
        case '+': left += right; break;
        case '-': left += -right; break;
        case '*': left *= right; break;
        case '/': left /= right; break;
        default: left = raised(std::move(left), right, text, source);
    }
    check_bits(static_cast<double>(std::max(left.numerator.bits(), left.denominator.bits())), text, source);
    builder.charge(left, text);
    return left;
}

/// A list stays a list, as it may be a row or a vector of R.
void scale(Value& value, char operation, const Rational& scalar, std::string_view text,
           MatrixBuilder& builder) {
    if (value.is_scalar()) {
        const std::string_view own = value.text;
        const Separator before = value.before;
        value = Value::of(calculated(operation, as_number(std::move(value), builder), scalar, text, builder),
                          own);
        value.before = before;
        return;
    }
    if (value.is_dictionary()) builder.source().fail(text, "a scalar stands beside a list of positions");
    for (Value& item : value.items()) scale(item, operation, scalar, text, builder);
    for (Entry& entry : value.compound->matrix.entries)
        entry.value = calculated(operation, std::move(entry.value), scalar, text, builder);
}

}  // namespace

void Rectangle::transpose() {
    std::swap(rows, columns);
    for (Entry& entry : entries) std::swap(entry.row, entry.column);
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

Value Value::of(Rectangle matrix, std::string_view text) {
    return {.kind = Kind::matrix,
            .text = text,
            .compound = std::make_unique<Compound>(Compound{{}, std::move(matrix)})};
}

Rational evaluate_entry(std::string_view text, MatrixBuilder& builder) {
    if (is_number(text)) return builder.number(text);
    // A string within a string would nest without a limit.
    const bool may_parse = text.find_first_of("\"'\\") == std::string_view::npos && !is_missing_value(text);
    Values values = may_parse ? parse_items(text, builder) : Values();
    if (values.size() != 1) builder.source().fail(text, why_no_entry(text));
    return as_number(std::move(values[0]), builder);
}

Rational as_number(Value value, MatrixBuilder& builder) {
    if (value.kind == Value::Kind::number) return std::move(value.number);
    if (value.kind == Value::Kind::string) return evaluate_entry(trimmed(value.text), builder);
    builder.source().fail(value.text,
                          value.is_scalar()
                              ? why_no_entry(value.text)
                              : "a list stands where an entry belongs; a matrix has two levels of brackets");
}

Value combined(char operation, Value left, Value right, MatrixBuilder& builder) {
    const std::string_view text = spanning(left.text, right.text);
    if (left.is_scalar() && right.is_scalar()) {
        if (left.kind == Value::Kind::word || right.kind == Value::Kind::word) return {.text = text};
        const Rational first = as_number(std::move(left), builder);
        return Value::of(calculated(operation, first, as_number(std::move(right), builder), text, builder),
                         text);
    }
    if (operation == '^' && is_one_of(right.text, {"T", "t", "%T", "(T)", "(t)"}))
        return transposed(std::move(left), text, builder);
    if (operation == '*' && left.is_scalar()) std::swap(left, right);
    if (!right.is_scalar() || !has("*/", operation)) {
        builder.source().fail(
            text,
            fmt::format("only a scalar, a sign or a transpose may stand around a matrix, and this '{}' is "
                        "none of them; write the result out",
                        operation));
    }
    scale(left, operation, as_number(std::move(right), builder), text, builder);
    left.text = text;
    return left;
}

Value negated(Value value, std::string_view text, MatrixBuilder& builder) {
    if (value.kind == Value::Kind::number) {
        fmpz_neg(value.number.numerator, value.number.numerator);
    } else if (value.kind != Value::Kind::word) {
        scale(value, '*', {-1}, text, builder);
    }
    value.text = text;
    return value;
}

Value transposed(Value value, std::string_view text, MatrixBuilder& builder) {
    Rectangle matrix = as_matrix(std::move(value), builder);
    matrix.transpose();
    return Value::of(std::move(matrix), text);
}

}  // namespace jordan
