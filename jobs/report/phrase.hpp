// Words of our own with formulas among them, for any kind of page. The user's text never enters one.
#pragma once

#include <functional>
#include <variant>

#include "core/expr/expr.hpp"

namespace jordan {

class Phrase {
public:
    Phrase() = default;
    Phrase(Expr formula) { pieces_.emplace_back(std::move(formula)); }
    /// Fixed formulas stand between dollar signs.
    Phrase(const std::string& text);
    Phrase(const char* text) : Phrase(std::string(text)) {}

    Phrase& operator+=(const Phrase& more);
    friend Phrase operator+(Phrase a, const Phrase& b) { return std::move(a += b); }
    bool operator==(const Phrase&) const = default;

    std::string rendered(const std::function<std::string(std::string_view)>& words,
                         const std::function<std::string(const Expr&)>& formula) const;
    std::string for_terminal() const;

private:
    std::vector<std::variant<std::string, Expr>> pieces_;
};

using PhraseRows = std::vector<std::vector<Phrase>>;

}  // namespace jordan
