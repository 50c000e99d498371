#include "jobs/report/phrase.hpp"

#include "core/expr/notation.hpp"
#include "jobs/syntax/expression.hpp"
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

}  // namespace jordan
