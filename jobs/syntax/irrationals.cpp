// The ways to write a number that is not rational.
#include <fmt/format.h>

#include "jobs/syntax/expression.hpp"
#include "jobs/syntax/field_names.hpp"
#include "jobs/syntax/parameters.hpp"
#include "jobs/syntax/polynomial_text.hpp"
#include "jobs/syntax/settling.hpp"
#include "jobs/syntax/value.hpp"
#include "jobs/text/strings.hpp"

namespace jordan {
namespace {

std::optional<Rational> exact_root(Rational base, size_t index) {
    for (Integer* part : {&base.numerator, &base.denominator}) {
        if (part->bits() < 2) continue;
        Integer root;
        Integer power;
        if (index > part->bits()) return std::nullopt;
        fmpz_root(root, *part, static_cast<slong>(index));
        fmpz_pow_ui(power, root, index);
        if (power != std::exchange(*part, root)) return std::nullopt;
    }
    return base;
}

std::optional<Integer> positive_integer(const Value& value) {
    const bool is_one =
        value.kind == Value::Kind::number && value.number.is_integer() && value.number.sign() > 0;
    return is_one ? std::optional(value.number.numerator) : std::nullopt;
}

/// GAP's Z(q) and Z(p, d).
std::optional<Expr> primitive_element(const Call& call, const Source& source) {
    const std::optional<Integer> order = positive_integer(call.arguments[0]);
    const std::optional<Integer> degree =
        call.arguments.size() == 2 ? positive_integer(call.arguments[1]) : 1;
    if (!order || !degree) return std::nullopt;
    const auto power = as_prime_power(*order);
    if (!power)
        source.fail(call.text, excerpt(call.text) +
                                   " has an order that is not a power of a prime, so it is not in a field");
    return Expr::call("Z", Expr::number({power->first}), Expr::count(power->second * index_from(*degree)));
}

}  // namespace

std::optional<Expr> irrational_named(std::string_view name, MatrixBuilder& builder) {
    const Source& source = builder.source();
    if (const Scope::Binding* const binding = source.options.scope.binding_of(name)) {
        if (!binding->is_generator) return std::nullopt;
        state_field(builder.account(), binding->field, source, name);
        return Expr::name("z");
    }
    if (const FieldPointer& field = source.options.field;
        field && name != "z" && field->letters.contains(name))
        return Expr::name('@' + std::string(name));
    if (name == "z" || name == source.options.generator) return Expr::name("z");
    for (const std::string_view module : {"sympy.", "sp.", "sym.", "S.", "np.", "numpy.", "math.", "%"})
        take(name, module);
    if (is_one_of(name, {"I", "i", "j", "im", "ImaginaryUnit", "ⅈ"})) return Expr::name("I");
    if (is_one_of(name, {"pi", "Pi", "π"})) return Expr::name("pi");
    if (!take(name, "zeta") && !take(name, "ζ")) return std::nullopt;
    take(name, "_");
    const slong order = parse_short_integer(name).value_or(0);
    return order > 0 ? std::optional(unity_at(Rational::reduced(2, order))) : std::nullopt;
}

std::optional<Value> irrational_call(Call& call, MatrixBuilder& builder) {
    const std::string& name = call.name;
    Values& arguments = call.arguments;
    if (name == "symbol" && !call.is_method && arguments[0].kind == Value::Kind::string) {
        const std::optional<std::string> own = parameter_name(arguments[0].text);
        std::optional<Value> given = given_parameter(arguments[0].text, builder);
        return !own
                   ? std::nullopt
                   : std::optional(Value::of(given ? std::move(*given).tree() : Expr::name(*own), call.text));
    }
    if (call.is_method || arguments.size() > 2) return std::nullopt;
    if (name == "one" && arguments.size() == 1 && looks_like_a_field(arguments[0].text)) {
        state_field(builder.account(), arguments[0].text, builder.source(), call.text);
        return Value::of(Rational{1}, call.text);
    }
    // Mathematica's Mod[a, p] and the mod(a, p) of others are integers.
    if (const std::optional<Integer> modulus = positive_integer(arguments.back());
        modulus && arguments.size() == 2 && call.text.starts_with("Mod(")) {
        state_field(builder.account(), "Z/" + to_string(*modulus), builder.source(), call.text);
        arguments[0].text = call.text;
        arguments[0].origin = Origin::made;
        return std::move(arguments[0]);
    }
    if (name == "sqrt") arguments[0] = as_parameter(std::move(arguments[0]), builder);
    if (!std::ranges::all_of(arguments, [](const Value& each) { return each.kind <= Value::Kind::formula; }))
        return std::nullopt;
    std::optional<Expr> formula;
    if (call.text.starts_with("Z(")) {
        formula = primitive_element(call, builder.source());
    } else if (arguments.size() == 2) {
        if (name != "complex") return std::nullopt;
        formula = as_formula(std::move(arguments[1]), builder).tree * Expr::name("I");
        formula = std::move(*formula) + as_formula(std::move(arguments[0]), builder).tree;
    } else if (name == "cbrt" && arguments[0].is_formula() && index_of_radical(arguments[0].formula()) == 0) {
        // It is the real root in NumPy and Julia, and the principal one in SymPy.
        builder.warn(call.text,
                     excerpt(call.text) +
                         " is taken as the principal root, which is not real if the base is negative");
        return raised_formula(std::move(arguments[0]), {1, 3}, call.text, builder);
    } else if (name == "sqrt" || name == "cbrt") {
        return raised_formula(std::move(arguments[0]), {1, name == "sqrt" ? 2 : 3}, call.text, builder);
    } else if (is_one_of(name, {"exp", "cos", "sin"})) {
        if (arguments[0].is_formula()) formula = circular(name, arguments[0].formula());
        // As --set gives it.
        if (arguments[0].is_formula() && rational_value(arguments[0].formula()) == Rational())
            formula = Expr::count(name == "sin" ? 0 : 1);
    } else if (const std::optional<Integer> order = positive_integer(arguments[0]);
               order && (call.text.starts_with("E(") || call.text.starts_with("zeta("))) {
        formula = unity_at(Rational::reduced(2, *order));
    }
    return formula ? std::optional(Value::of(std::move(*formula), call.text)) : std::nullopt;
}

Value indexed_root(std::string_view text, const Source& source) {
    const std::vector<std::string_view> arguments =
        split(text.substr(0, text.size() - 1).substr(text.find('(') + 1), ',');
    const std::optional<slong> index =
        arguments.size() == 2 ? parse_short_integer(arguments[1]) : std::nullopt;
    if (!index) source.fail(text, excerpt(text) + " needs a polynomial and the index of a root");
    const Coordinates polynomial =
        source.at(text, [&] { return parse_polynomial(arguments[0], source.options.limits); });
    const slong place = *index < 0 ? *index + std::ssize(polynomial) - 1 : *index;
    if (place < 0 || place + 1 >= std::ssize(polynomial))
        source.fail(text, excerpt(text) + " has no root with that index");
    return Value::of(Expr::call("CRootOf", parse_expression(to_string(polynomial, 'x')), Expr::count(place)),
                     text);
}

Value raised_formula(Value base, const Rational& exponent, std::string_view text, MatrixBuilder& builder) {
    const size_t index = index_from(exponent.denominator);
    Expr formula;
    if (base.is_formula()) {
        formula = index > 1 ? root_of(std::move(base.formula()), index) : std::move(base.formula());
    } else if (base.number.sign() >= 0) {
        if (std::optional<Rational> root = exact_root(base.number, index))
            return combined('^', Value::of(std::move(*root), text),
                            Value::of(Rational{exponent.numerator}, text), builder);
        formula = root_of(Expr::number(std::move(base.number)), index);
    } else if (index == 2) {
        formula = root_of(Expr::number(std::move(base.number)), 2);
    } else if (base.number == Rational{-1} && (has(text, '^') || has(text, "**"))) {
        return Value::of(unity_at(exponent), text);
    } else {
        builder.source().fail(
            text, fmt::format("systems differ on the root {} of a negative number; take the sign out",
                              excerpt(text)));
    }
    if (!exponent.numerator.is_one())
        formula = Expr::power(std::move(formula), Expr::number({exponent.numerator}));
    return Value::of(std::move(formula), text);
}

}  // namespace jordan
