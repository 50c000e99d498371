// Expressions for a terminal.
#include "core/expr/notation.hpp"

namespace jordan {
namespace {

class TerminalNotation : public Notation {
    std::string both_signs() const override { return "±"; }
    std::string bracketed(const Expr& inner) const override { return '(' + whole(inner) + ')'; }

    std::string atom(const std::string& word, bool /*is_name*/) const override {
        return word == "I" ? "i" : word == "pi" ? "π" : word;
    }

    std::string call(const Expr& expr) const override {
        const std::string& name = expr.word;
        const Expr& first = expr.parts[0];
        if (name == "sqrt") return "√" + (first.is_number() ? whole(first) : bracketed(first));
        if (name == "factored") return listed(expr, " ", true);
        if (name == "long") return whole(first) + "…(" + whole(expr.parts.at(1)) + " digits)";
        if (name == "RootSum")
            return "Σ[" + whole(first) + '(' + whole(expr.parts.at(1).parts.at(0)) + ")=0]" +
                   bracketed(expr.parts.at(1).parts.at(1));
        return (name == "vector"           ? ""
                : name == "KroneckerDelta" ? "δ"
                                           : name) +
               '(' + listed(expr, ", ") + ')';
    }

    std::string product(const std::vector<const Expr*>& factors) const override {
        std::string text;
        bool is_after_constant = false;
        for (const Expr* factor : factors) {
            const bool is_symbol = factor->calls("sqrt", 1) || factor->is_name("I") || factor->is_name("pi");
            if (factor->is_inverted) text += text.empty() ? "1/" : "/";
            if (!factor->is_inverted && !text.empty() && !(is_symbol && is_after_constant)) text += '*';
            text += within(*factor, Expr::Kind::product);
            is_after_constant = !factor->is_inverted && (is_symbol || factor->is_number());
        }
        return text;
    }

    std::string power(const Expr& base, const Expr& exponent) const override {
        return (base.calls("sqrt", 1) ? bracketed(base) : within(base, Expr::Kind::power)) + '^' +
               within(exponent, Expr::Kind::power);
    }
};

}  // namespace

std::string math_for_terminal(const Expr& expr) {
    return TerminalNotation().whole(expr);
}

}  // namespace jordan
