#include "jobs/report/phrases.hpp"

#include <fmt/format.h>

#include "core/expr/notation.hpp"
#include "jobs/syntax/expression.hpp"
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

void explain_z(const Numerals& numerals, Page& page) {
    if (!numerals.uses_z()) return;
    // As the name of the field has it.
    const Expr modulus = parse_expression(to_string(numerals.field().modulus()));
    page.sentence(Phrase("$z$ is a root of ") + abridged(modulus, page.room()) + ".");
}

}  // namespace jordan
