#include "jobs/report/phrases.hpp"

#include <fmt/format.h>

#include "core/expr/notation.hpp"
#include "jobs/syntax/expression.hpp"
#include "jobs/syntax/formula.hpp"
#include "jobs/syntax/functions.hpp"
#include "jobs/syntax/polynomial_text.hpp"
#include "jobs/text/strings.hpp"

namespace jordan {

Phrase::Phrase(const std::string& text) {
    std::string_view rest = text;
    for (bool is_formula = false; !rest.empty(); is_formula = !is_formula, take(rest, "$")) {
        const std::string_view piece = take_while(rest, [](char c) { return c != '$'; });
        if (piece.empty()) continue;
        is_formula ? pieces_.emplace_back(parse_expression(piece)) : pieces_.emplace_back(std::string(piece));
    }
}

Phrase& Phrase::operator+=(const Phrase& more) {
    for (const auto& piece : more.pieces_) {
        std::string* const last = pieces_.empty() ? nullptr : std::get_if<std::string>(&pieces_.back());
        const std::string* const words = std::get_if<std::string>(&piece);
        last != nullptr&& words != nullptr ? void(*last += *words) : pieces_.push_back(piece);
    }
    return *this;
}

std::string Phrase::rendered(const std::function<std::string(std::string_view)>& words,
                             const std::function<std::string(const Expr&)>& formula) const {
    std::string text;
    for (const auto& piece : pieces_)
        text += piece.index() == 0 ? words(std::get<std::string>(piece)) : formula(std::get<Expr>(piece));
    return text;
}

Phrase Phrase::with_formulas(const std::function<Expr(Expr)>& change) const {
    Phrase changed = *this;
    for (auto& piece : changed.pieces_) {
        if (Expr* const formula = std::get_if<Expr>(&piece)) *formula = change(std::move(*formula));
    }
    return changed;
}

std::string Phrase::for_terminal() const {
    return rendered([](std::string_view text) { return std::string(text); }, math_for_terminal);
}

std::string blocks_in_words(const Partition& blocks) {
    std::string text;
    for (const auto& [size, count] : runs_of(blocks))
        text += fmt::format("{}{} of size {}", text.empty() ? "" : ", ", count, size);
    return text.empty() ? "none" : text;
}

Phrase roots_in_words(const Numerals& numerals, const FieldPolynomial& factor, size_t room) {
    if (factor.degree() == 1) return abridged(numerals.expr(-factor[0]), room);
    if (factor.degree() > 2 || numerals.field().is_finite())
        return Phrase("roots of ") + abridged(numerals.expr(factor), room);
    Summands both = Quadratic(numerals, factor).root(1);
    both.back().factors.push_back(Expr::name("pm"));
    return abridged(as_fraction(std::move(both)), room);
}

std::vector<Expr> listed_decimals(const std::vector<Root>& roots) {
    std::vector<Expr> listed;
    for (size_t i = 0; i < roots.size(); ++i) {
        const Enclosure& own = roots[i].decimal;
        const bool is_pair = i + 1 < roots.size() && roots[i + 1].decimal.re == own.re &&
                             roots[i + 1].decimal.im == '-' + own.im;
        listed.push_back(own.expression(is_pair));
        i += is_pair ? 1 : 0;
    }
    return listed;
}

Expr factored(const Numerals& numerals, std::span<const FieldPower> powers, size_t room) {
    if (powers.empty()) return Expr::count(1);
    if (powers.size() == 1 && powers[0].exponent == 1) return abridged(numerals.expr(powers[0].base), room);
    Expr product = Expr::call("factored");
    for (const auto& [base, exponent] : powers)
        product.parts.push_back(power_of(abridged(numerals.expr(base), room).as_base(), exponent).at(0));
    return product;
}

Expr with_few_digits(Expr expr) {
    for (Expr& part : expr.parts) part = with_few_digits(std::move(part));
    if (expr.kind != Expr::Kind::decimal) return expr;
    std::string& text = expr.word = decimal_of(ball_of_decimal(expr.word, 128), few_digits).value().re;
    for (size_t end = std::min(text.find('e'), text.size()); has(text, '.') && has("0.", text[end - 1]);)
        text.erase(--end, 1);
    return expr;
}

Expr with_short_decimals(Expr expr) {
    std::vector<Expr>& parts = expr.parts;
    for (Expr& part : parts) part = with_short_decimals(std::move(part));
    const auto divisor = std::ranges::find_if(
        parts, [](const Expr& part) { return part.is_inverted && part.kind == Expr::Kind::number; });
    if (expr.kind != Expr::Kind::product || divisor == parts.end() || parts[0].kind == Expr::Kind::sum)
        return expr;
    const bool has_numerator = parts[0].kind == Expr::Kind::number;
    const Enclosure decimal =
        decimal_of((has_numerator ? parts[0].value : Rational{1}) / divisor->value, usual_digits);
    if (decimal.radius != "0") return expr;
    parts.erase(divisor);
    has_numerator ? void(parts[0] = decimal.expression())
                  : void(parts.insert(parts.begin(), decimal.expression()));
    Expr shorter = Expr::joined(Expr::Kind::product, std::move(parts));
    shorter.is_inverted = expr.is_inverted;
    return shorter;
}

bool is_shown_in_decimals(const Result& result) {
    return (result.account.has_decimals || result.with.decimals) && !result.structure().field->is_finite() &&
           !result.structure().field->has_parameters();
}

ExprRows as_shown(ExprRows rows, const Result& result) {
    if (!is_shown_in_decimals(result) || rows.empty()) return rows;
    const size_t asked = result.with.digits;
    const ExprRows decimals =
        decimal_rows(rows, result.structure().field, asked == 0 ? usual_digits : asked).rows;
    for (size_t i = 0; i < decimals.size(); ++i) {
        for (size_t j = 0; j < decimals[i].size(); ++j) {
            if (!whole_number(rows[i][j]))
                rows[i][j] = asked == 0 ? with_few_digits(decimals[i][j]) : decimals[i][j];
        }
    }
    return rows;
}

Expr vector_in_brief(std::vector<Expr> entries, const Result& result) {
    constexpr size_t longest_exact = 30;
    const FieldPointer& field = result.structure().field;
    const bool is_cut = entries.size() > largest_shown_order;
    if (is_cut) entries.resize(largest_shown_order / 2);
    for (Expr& entry : entries) {
        if (entry.kind == Expr::Kind::verbatim) entry = parse_expression(entry.word);
        if (const std::optional<Rational> value = rational_value(entry);
            value && !field->is_finite() && to_string(entry).size() > longest_exact)
            entry = decimal_of(*value, few_digits).expression();
        entry = abridged(std::move(entry), 4 * longest_exact);
    }
    if (is_cut) entries.push_back(Expr::name("…"));
    return {.kind = Expr::Kind::call, .word = "vector", .parts = std::move(entries)};
}

void explain_z(const Numerals& numerals, Page& page) {
    if (!numerals.uses_z()) return;
    // As the name of the field has it.
    const Expr modulus = parse_expression(to_string(numerals.field().modulus()));
    page.sentence(Phrase("$z$ is a root of ") + abridged(modulus, page.room()) + ".");
}

}  // namespace jordan
