#include "jobs/syntax/parameters.hpp"

#include <fmt/format.h>

#include "core/numbers/rational_function.hpp"
#include "jobs/syntax/evaluation.hpp"
#include "jobs/syntax/settling.hpp"

namespace jordan {
namespace {

constexpr size_t largest_order_with_parameters = 200;
/// Of an entry. Records have a higher limit on the order, and so on this.
constexpr size_t orders_for_a_degree = 200;

bool names_a_parameter(const Expr& expr, bool has_generator) {
    return expr.kind == Expr::Kind::name && expr.word != "I" &&
           !(is_letter_of_field(expr) && (has_generator || expr.word != "z"));
}

/// The x of CRootOf is its own, and pi in a call makes a root of unity.
void add_names(const Expr& expr, bool has_generator, std::vector<std::string>& names) {
    if (names_a_parameter(expr, has_generator) && std::ranges::count(names, expr.word) == 0)
        names.push_back(expr.word);
    for (const Expr& part : expr.word == "CRootOf" ? std::span<const Expr>() : expr.parts)
        add_names(part, has_generator, names);
}

bool has_variable(const Expr& expr, const ParameterRing& ring) {
    if (expr.kind == Expr::Kind::name)
        return expr.word == "x" || std::ranges::count(ring.names(), expr.word) > 0;
    return (expr.kind != Expr::Kind::call || expr.word == "sqrt") &&
           std::ranges::any_of(expr.parts, [&](const Expr& part) { return has_variable(part, ring); });
}

void add_constants(const Expr& expr, std::string_view text, const ParameterRing& ring,
                   std::vector<Formula>& constants) {
    if (!has_variable(expr, ring)) {
        constants.push_back({expr, text});
        constants.back().tree.is_inverted = false;
        return;
    }
    for (const Expr& part :
         std::span(expr.parts).first(expr.kind == Expr::Kind::power ? 1 : expr.parts.size()))
        add_constants(part, text, ring, constants);
}

FieldPolynomial reciprocal_of(const FieldPolynomial& divisor) {
    if (divisor.is_zero() || divisor.degree() > 0)
        refuse(divisor.is_zero() ? "it divides by zero" : "it is not a polynomial");
    return {divisor[0].inverse()};
}

FieldPolynomial function_power(FieldPolynomial base, const std::optional<Rational>& exponent,
                               const Limits& limits) {
    if (!exponent || !exponent->is_integer())
        refuse(
            "a parameter stands under a root; give it a value with --set, or write it as the square of "
            "another, as in --set a=b^2");
    size_t degree = std::max<size_t>(base.degree(), 1);
    for (const Element& each : base.coefficients()) {
        if (const Quotient* const own = quotient_in(each))
            degree = std::max({degree, own->above.total_degree(), own->below.total_degree()});
    }
    const size_t most = std::max<size_t>(limits.order, Limits().order) / orders_for_a_degree;
    if (exponent->numerator.bits() > 30 || degree * std::abs(fmpz_get_si(exponent->numerator)) > most)
        throw Failure(ErrorKind::limit, fmt::format("its degree in the parameters is beyond {}", most));
    if (exponent->sign() < 0) base = reciprocal_of(base);
    FieldPolynomial result{Element(Rational{1})};
    for (slong count = std::abs(fmpz_get_si(exponent->numerator)); count > 0; count /= 2) {
        if (count % 2 == 1) result = result * base;
        if (count > 1) base = base * base;
    }
    return result;
}

}  // namespace

std::optional<Value> given_parameter(std::string_view name, MatrixBuilder& builder) {
    const ReadOptions& options = builder.source().options;
    const std::optional<std::string> own =
        options.parameters.is_empty() ? std::nullopt : parameter_name(name);
    if (!own || !options.parameters.has(*own)) return std::nullopt;
    const auto found = options.parameters.values.find(*own);
    if (found == options.parameters.values.end()) return Value::of(Expr::name(*own), name);
    if (builder.open_values.contains(*own))
        builder.source().fail(name, fmt::format("--set gives {} in terms of itself", *own));
    builder.open_values.insert(*own);
    const bool took_names = std::exchange(builder.takes_names, true);
    Values values = parse_entries(found->second, builder);
    if (values.size() != 1) builder.source().fail(name, fmt::format("--set gives {} no single value", *own));
    Expr value = as_entry(std::move(values[0]), builder).tree();
    builder.takes_names = took_names;
    builder.open_values.erase(*own);
    // Each use copies it, so a few values may stand for very many.
    value.for_nodes([&](const Expr& node) { builder.charge(node.value, name, sizeof(Expr)); });
    return Value::of(value.parts.empty() ? std::move(value) : std::move(value).bracketed(), name);
}

Value as_parameter(Value value, MatrixBuilder& builder) {
    std::string_view bare = value.text;
    while (bare.starts_with('(') && bare.ends_with(')')) bare = trimmed(bare.substr(1, bare.size() - 2));
    const std::optional<std::string> name =
        value.is_free_name && builder.takes_names ? parameter_name(bare) : std::nullopt;
    if (!name) return value;
    Value parameter = Value::of(Expr::name(*name), value.text);
    parameter.before = value.before;
    return parameter;
}

void check_scalar(const Value& scalar, bool stands_first, MatrixBuilder& builder) {
    std::vector<std::string> names;
    if (scalar.is_formula()) add_names(scalar.formula(), true, names);
    for (const std::string& name : names) {
        const bool is_capital = name[0] >= 'A' && name[0] <= 'Z';
        if (name != "pi" && (is_capital || !stands_first) && !builder.source().options.parameters.has(name))
            builder.source().fail(scalar.text,
                                  fmt::format("{} stands beside a matrix, and may be a matrix or a vector; "
                                              "if it is a number, say --parameters {}",
                                              excerpt(name), name));
    }
}

Expr with_inner_names(Expr formula, const Field& field) {
    const std::string inner = inner_name(formula.word);
    if (formula.kind == Expr::Kind::name && std::ranges::count(field.ring()->names(), inner) > 0)
        formula.word = inner;
    for (Expr& part : formula.word == "CRootOf" ? std::span<Expr>() : formula.parts)
        part = with_inner_names(std::move(part), field);
    return formula;
}

FieldPolynomial value_with_parameters(const Field& field, const Expr& expr, const Limits& limits,
                                      const std::function<Element(const Expr&)>& constant) {
    const RingPointer& ring = field.ring();
    if (!has_variable(expr, *ring)) return {field.element(constant(expr).coordinates())};
    const auto value_of = [&](const Expr& part) {
        return value_with_parameters(field, part, limits, constant);
    };
    FieldPolynomial result;
    switch (expr.kind) {
        case Expr::Kind::sum:
            for (const Expr& part : expr.parts)
                part.is_inverted ? result -= value_of(part) : result += value_of(part);
            return result;
        case Expr::Kind::product:
            result = {field.one()};
            for (const Expr& part : expr.parts)
                result = result * (part.is_inverted ? reciprocal_of(value_of(part)) : value_of(part));
            return result;
        case Expr::Kind::power:
            return function_power(value_of(expr.parts[0]), rational_value(expr.parts[1]), limits);
        case Expr::Kind::call: return function_power({}, std::nullopt, limits);
        default:
            if (expr.word == "x") return {Element(), field.one()};
            return {as_element(MultiPolynomial::variable(
                ring, 1 + (std::ranges::find(ring->names(), expr.word) - ring->names().begin())))};
    }
}

bool settle_parameters(Reading& reading, const Irrationals& irrationals, const Source& source) {
    if (irrationals.formulas.empty() || !irrationals.imaginary.empty()) return false;
    const FieldPointer named = named_field_of(reading.account, source);
    std::vector<std::string> names;
    const bool keeps_z =
        (named && named->degree() > 1) || !(irrationals.takes_names || source.options.parameters.has("z"));
    for (const FormulaEntry& entry : irrationals.formulas) add_names(entry.value.tree, keeps_z, names);
    if (names.empty()) return false;
    if (named && named->is_finite())
        source.fail({}, fmt::format("{} is a free parameter, and those are read only over Q and number "
                                    "fields; give it a value in {} with --set",
                                    excerpt(names[0]), named->name()));
    if (reading.order() > largest_order_with_parameters)
        source.fail(
            {},
            fmt::format("a matrix with parameters has the order {} at most; give them values with --set",
                        largest_order_with_parameters),
            ErrorKind::limit);
    const FieldPointer over_q = source.at({}, [&] { return field_with(rationals(), names); });
    std::vector<Expr> trees;
    std::vector<Formula> constants;
    for (const FormulaEntry& entry : irrationals.formulas)
        add_constants(trees.emplace_back(with_inner_names(entry.value.tree, *over_q)), entry.value.text,
                      *over_q->ring(), constants);
    const Evaluation found = evaluate(constants, named, source);
    const FieldPointer field = field_with(found.field, names);
    std::vector<FieldEntry> entries;
    for (const auto& [row, column, value] : reading.matrix.rational().entries())
        entries.push_back({row, column, Element(value)});
    auto next = found.values.begin();
    for (size_t i = 0; const auto& [row, column, formula] : irrationals.formulas) {
        try {
            entries.push_back({row, column,
                               value_with_parameters(*field, trees[i++], source.options.limits,
                                                     [&](const Expr& /*part*/) { return (*next++)[0]; })[0]});
        } catch (const Failure& failure) {
            source.fail(formula.text, fmt::format("{}: {}", excerpt(formula.text), failure.what()),
                        failure.kind());
        }
    }
    reading.matrix = FieldMatrix::of(field, reading.order(), entries);
    return true;
}

}  // namespace jordan
