#include "jobs/syntax/functions.hpp"

#include <fmt/format.h>

#include "core/base/error.hpp"
#include "jobs/syntax/evaluator.hpp"
#include "jobs/syntax/expression.hpp"
#include "jobs/syntax/formula.hpp"
#include "jobs/text/strings.hpp"

namespace jordan {
namespace {

constexpr std::string_view known_functions =
    "sqrt exp log sin cos tan cot sec csc sinh cosh tanh coth sech csch";

bool is_eulers_number(const Expr& expr) {
    return expr.is_name("e") || expr.is_name("E");
}

Expr in_one_spelling(Expr expr) {
    const bool is_inverted = expr.is_inverted;
    if (is_eulers_number(expr)) expr = Expr::call("exp", Expr::count(1));
    if (expr.kind == Expr::Kind::power && is_eulers_number(expr.parts[0]))
        expr = Expr::call("exp", Expr(expr.parts[1]));
    expr.is_inverted = is_inverted;
    expr.brackets = 0;
    for (Expr& part : expr.parts) part = in_one_spelling(std::move(part));
    std::string& word = expr.word;
    if (expr.kind == Expr::Kind::name) {
        word = is_one_of(word, {"i", "j"}) ? "I" : is_one_of(word, {"Pi", "π"}) ? "pi" : word;
        if (!is_one_of(word, {"x", "I", "pi", "z"}))
            refuse(fmt::format("the name {} is unknown; the variable is x, and the constants are pi, e and I",
                               excerpt(word)));
    } else if (expr.kind == Expr::Kind::call) {
        word = word == "ln" ? "log" : word;
        if (!is_among(word, known_functions) || expr.parts.size() != 1)
            refuse(fmt::format("the function {} is unknown; those of one argument are: {}", excerpt(word),
                               known_functions));
    }
    return expr;
}

}  // namespace

Expr parse_function(std::string_view text, const Limits& limits) {
    return in_one_spelling(parse_typed_expression(text, limits));
}

Expr parse_constant(std::string_view text, const Limits& limits) {
    if (is_number(text)) return Expr::number(parse_number(text, limits).value);
    Expr constant = parse_function(text, limits);
    if (constant.mentions("x") || constant.mentions("z")) refuse("it has a variable");
    bool is_rational = true;
    constant.for_nodes([&](const Expr& node) {
        is_rational = is_rational && node.word.empty() &&
                      (node.kind != Expr::Kind::power || whole_number(node.parts[1]));
    });
    return is_rational ? Expr::number(Evaluator(rationals(), limits).value_of(constant)[0].rational())
                       : constant;
}

std::optional<Integer> whole_number(const Expr& expr) {
    const std::optional<Rational> value = rational_value(expr);
    return value && value->is_integer() ? std::optional(value->numerator) : std::nullopt;
}

std::optional<Expr> by_sines(const Expr& call) {
    const std::string name = call.word.substr(0, 3);
    if (!is_one_of(name, {"tan", "cot", "sec", "csc"})) return std::nullopt;
    const Expr sine = Expr::call("sin" + call.word.substr(3), call.parts.at(0));
    const Expr cosine = Expr::call("cos" + call.word.substr(3), call.parts.at(0));
    return (name == "tan"   ? sine
            : name == "cot" ? cosine
                            : Expr::count(1)) /
           (name == "tan" || name == "sec" ? cosine : sine);
}

}  // namespace jordan
