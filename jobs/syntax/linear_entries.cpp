#include "jobs/syntax/linear_entries.hpp"

#include "jobs/text/number.hpp"
#include "jobs/text/strings.hpp"

namespace jordan {
namespace {

struct PlainTerm {
    /// If it is written.
    std::optional<slong> factor;
    /// Empty for a number.
    std::string_view letter;
};

/// 12, 3*z, 3z, or z. A bare j is left to the grammar, which warns of it.
std::optional<PlainTerm> take_plain_term(std::string_view& text) {
    PlainTerm term;
    const std::string_view digits = take_while(text, [](char c) { return is_digit(c); });
    if (!digits.empty()) {
        const std::optional<slong> value = parse_short_integer(digits);
        if (!value || (digits[0] == '0' && digits.size() > 1)) return std::nullopt;
        term.factor = *value;
    }
    const bool has_star = !digits.empty() && take(text, "*");
    if (!text.empty() && (text[0] == 'z' || text[0] == 'I' || text[0] == 'i' ||
                          (text[0] == 'j' && !digits.empty() && !has_star))) {
        term.letter = text.substr(0, 1);
        text.remove_prefix(1);
    }
    return term.letter.empty() && (has_star || digits.empty()) ? std::nullopt : std::optional(term);
}

/// The value of a product of numbers and powers of the name, with its degree.
bool multiply_term(const Expr& expr, std::string_view name, Rational& value, size_t& power) {
    if (expr.kind == Expr::Kind::number) return value *= expr.value, true;
    if (expr.is_name(name)) return ++power, true;
    if (expr.kind == Expr::Kind::power) {
        const Expr& exponent = expr.parts[1];
        power += index_from(exponent.value.numerator);
        return expr.parts[0].is_name(name) && exponent.kind == Expr::Kind::number &&
               exponent.value.is_integer() && exponent.value.sign() > 0;
    }
    if (expr.kind == Expr::Kind::sum && expr.parts.size() == 1) {
        if (expr.parts[0].is_inverted) value = -value;
        return multiply_term(expr.parts[0], name, value, power);
    }
    return expr.kind == Expr::Kind::product && std::ranges::all_of(expr.parts, [&](const Expr& part) {
               return !part.is_inverted && multiply_term(part, name, value, power);
           });
}

}  // namespace

std::optional<Value> take_linear(std::string_view& text, const Context* context, MatrixBuilder& builder) {
    std::string_view rest = text;
    const bool is_negative = take(rest, "-");
    std::optional<PlainTerm> first = take_plain_term(rest);
    if (!first || (is_negative && !first->factor)) return std::nullopt;
    if (is_negative) first->factor = -first->factor.value_or(0);
    // With a space on one side only, the sign may begin another item.
    const bool is_added = take(rest, "+") || take(rest, " + ");
    const bool is_subtracted = !is_added && (take(rest, "-") || take(rest, " - "));
    const std::optional<PlainTerm> second = is_added || is_subtracted ? take_plain_term(rest) : PlainTerm();
    if (!second || first->letter.empty() == second->letter.empty() ||
        (!rest.empty() && !has(",;]}", rest[0])))
        return std::nullopt;
    const std::string_view name = first->letter.empty() ? second->letter : first->letter;
    if (builder.source().options.limits.digits < short_integer_digits ||
        (context != nullptr && context->is_variable(name)))
        return std::nullopt;
    std::optional<Expr> letter = irrational_named(name, builder);
    if (!letter) return std::nullopt;
    // The tree is the one that the grammar would give, since a field may be named by it.
    const auto tree_of = [&](const PlainTerm& term) {
        Expr number = Expr::number({term.factor.value_or(1)});
        return term.letter.empty() ? std::move(number)
               : term.factor       ? std::move(number) * std::move(*letter)
                                   : std::move(*letter);
    };
    Expr tree = tree_of(*first);
    if (is_added || is_subtracted)
        tree = std::move(tree) + (is_added ? tree_of(*second) : tree_of(*second).inverted());
    const std::string_view written(text.data(), rest.data());
    builder.charge({}, written, 4 * sizeof(Expr));
    text = rest;
    return Value::of(std::move(tree), written);
}

std::optional<std::vector<std::vector<Entry>>> planes_of(std::span<const FormulaEntry> formulas,
                                                         std::string_view name, size_t degree) {
    std::vector<std::vector<Entry>> planes(1);
    for (const auto& [row, column, formula] : formulas) {
        const bool is_sum = formula.tree.kind == Expr::Kind::sum;
        for (const Expr& term : formula.tree.terms()) {
            Rational value{is_sum && term.is_inverted ? -1 : 1};
            size_t power = 0;
            if (!multiply_term(term, name, value, power) || power >= degree) return std::nullopt;
            planes.resize(std::max(planes.size(), power + 1));
            if (!value.is_zero()) planes[power].push_back({row, column, std::move(value)});
        }
    }
    return planes;
}

}  // namespace jordan
