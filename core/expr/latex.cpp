// Expressions for LaTeX.
#include <algorithm>
#include <cctype>

#include "core/expr/notation.hpp"

namespace jordan {
namespace {

/// Beyond this many characters there are no fraction bars or tall brackets, since those never break.
constexpr size_t longest_unbroken = 44;

bool is_constant(const Expr& part) {
    if (part.kind != Expr::Kind::name) return std::ranges::all_of(part.parts, is_constant);
    return part.word == "I" || part.word == "pi" || part.word == "pm" || part.word == "z";
}

std::string latex_of_name(const std::string& name) {
    const size_t end = std::min(name.size(), name.find_first_of("_0123456789"));
    std::string letter = name.substr(0, end) == "lamda" ? "lambda" : name.substr(0, end);
    const bool has_command =
        (std::ranges::count(greek_letters, letter) > 0 && letter != "omicron") || letter == "hbar" ||
        letter == "ell" ||
        std::string_view(" Gamma Delta Theta Xi Sigma Upsilon Phi Psi Omega ").find(' ' + letter + ' ') !=
            std::string_view::npos;
    letter = has_command ? '\\' + letter : letter.size() > 2 ? "\\mathit{" + letter + '}' : letter;
    if (end == name.size()) return letter;
    std::string index = name.substr(end + (name[end] == '_' ? 1 : 0));
    std::ranges::replace(index, '_', ',');
    return letter + "_{" + (index.empty() ? "*" : index) + '}';
}

/// Side by side, with a dot before a digit.
std::string juxtaposed(const std::string& left, const std::string& right) {
    return left +
           (left.empty() || right.empty() ? ""
            : std::isdigit(right[0]) != 0 ? " \\cdot "
                                          : " ") +
           right;
}

class LatexNotation : public Notation {
    std::string both_signs() const override { return "\\pm "; }

    static std::string in_brackets(const std::string& inner, const Expr& source) {
        const bool is_tall =
            inner.find("\\frac") != std::string::npos && length_of(source) <= longest_unbroken;
        return is_tall ? "\\left(" + inner + "\\right)" : '(' + inner + ')';
    }
    std::string bracketed(const Expr& inner) const override { return in_brackets(whole(inner), inner); }

    std::string atom(const std::string& word, bool is_name) const override {
        if (word == "I" || word == "pi" || word == "…")
            return word == "I" ? "i" : word == "pi" ? "\\pi" : "\\cdots";
        if (is_name) return latex_of_name(word);
        const size_t end = std::min(word.size(), word.find('e'));
        std::string text;
        const size_t piece = end > longest_unbroken ? 10 : end;
        for (size_t at = 0; at < end; at += piece)
            text += (at > 0 ? "\\allowbreak " : "") + word.substr(at, std::min(piece, end - at));
        if (end < word.size())
            text += " \\times 10^{" + word.substr(end + (word[end + 1] == '+' ? 2 : 1)) + '}';
        return text;
    }

    std::string call(const Expr& expr) const override {
        const std::string& name = expr.word;
        const Expr& first = expr.parts[0];
        const bool is_short = length_of(expr) <= 2 * longest_unbroken;
        if (name == "sqrt") return is_short ? "\\sqrt{" + whole(first) + '}' : bracketed(first) + "^{1/2}";
        if (name == "exp" && is_short) return "e^{" + whole(first) + '}';
        if (name == "factored") return listed(expr, "\\allowbreak ", true);
        if (name == "long") return whole(first) + "\\ldots\\text{(" + whole(expr.parts.at(1)) + " digits)}";
        if (name == "binomial") return "\\binom{" + listed(expr, "}{") + '}';
        if (name == "KroneckerDelta") return "\\delta_{" + listed(expr, ", ") + '}';
        if (name == "RootSum") {
            const Expr& summand = expr.parts.at(1).parts.at(1);
            return "\\sum_{" + whole(first) + '(' + whole(expr.parts[1].parts[0]) + ")=0} " +
                   (summand.kind == Expr::Kind::sum ? bracketed(summand) : whole(summand));
        }
        return (name == "vector"   ? ""
                : name.size() == 1 ? name
                                   : "\\operatorname{" + name + '}') +
               in_brackets(listed(expr, ",\\allowbreak "), expr);
    }

    std::string side_by_side(const std::vector<const Expr*>& factors, bool is_enclosed) const {
        if (is_enclosed && factors.size() == 1) return whole(*factors[0]);
        std::string text;
        for (const Expr* factor : factors) text = juxtaposed(text, within(*factor, Expr::Kind::product));
        return text;
    }

    /// The constants make a fraction in front, if they are short.
    std::string product(const std::vector<const Expr*>& factors) const override {
        std::vector<const Expr*> above;
        std::vector<const Expr*> below;
        std::vector<const Expr*> others;
        size_t length = 0;
        std::string divisors;
        for (const Expr* factor : factors) {
            if (is_constant(*factor)) {
                (factor->is_inverted ? below : above).push_back(factor);
                length += length_of(*factor);
            } else if (factor->is_inverted) {
                divisors += "/\\allowbreak " + within(*factor, Expr::Kind::product);
            } else {
                others.push_back(factor);
            }
        }
        if (below.empty() || length > longest_unbroken) {
            above.insert(above.end(), others.begin(), others.end());
            for (const Expr* factor : below)
                divisors += "/\\allowbreak " + within(*factor, Expr::Kind::product);
            return (above.empty() ? "1" : side_by_side(above, false)) + divisors;
        }
        const std::string fraction = "\\frac{" + (above.empty() ? "1" : side_by_side(above, true)) + "}{" +
                                     side_by_side(below, true) + '}';
        return juxtaposed(fraction, side_by_side(others, false)) + divisors;
    }

    std::string power(const Expr& base, const Expr& exponent) const override {
        return (base.kind == Expr::Kind::call ? bracketed(base) : within(base, Expr::Kind::power)) + "^{" +
               whole(exponent) + '}';
    }
};

}  // namespace

std::string math_for_latex(const Expr& expr) {
    return LatexNotation().whole(expr);
}

}  // namespace jordan
