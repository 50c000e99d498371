#include "jobs/report/math_text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "jobs/syntax/expression.hpp"
#include "jobs/text/strings.hpp"

namespace jordan {
namespace {

using Kind = Expression::Kind;

/// Beyond this many characters, LaTeX gets no fraction bars or tall brackets, since those never break.
constexpr size_t longest_unbroken = 44;

bool is_pm(const Expression& part) {
    return part.is(Kind::name, "pm");
}

bool has_both_signs(const Expression& term) {
    return is_pm(term) || (term.kind == Kind::product && std::ranges::any_of(term.parts, is_pm));
}

/// As a factor or a base.
bool needs_brackets(const Expression& part, Kind whole) {
    return part.kind == Kind::sum || part.kind == whole ||
           (whole == Kind::power && part.kind == Kind::product);
}

bool is_constant(const Expression& part) {
    if (part.kind == Kind::name) return is_one_of(part.word, {"I", "pi", "pm", "z"});
    return std::ranges::all_of(part.parts, is_constant);
}

/// Without `pm`, and with i before a radical.
std::vector<const Expression*> factors_of(const Expression& product) {
    std::vector<const Expression*> factors;
    for (const Expression& part : product.parts) {
        auto place = factors.end();
        while (part.is(Kind::name, "I") && place != factors.begin() && place[-1]->calls("sqrt", 1)) --place;
        if (!is_pm(part)) factors.insert(place, &part);
    }
    return factors;
}

/// What both notations share.
class Notation {
public:
    virtual ~Notation() = default;

    std::string whole(const Expression& expression) const {
        if (expression.kind != Kind::sum)
            return (has_both_signs(expression) ? both_signs() : "") + term(expression);
        std::string text;
        for (const Expression& part : expression.parts) {
            const std::string sign = has_both_signs(part) ? both_signs() : part.is_inverted ? "-" : "+";
            text += !text.empty() ? fmt::format(" {} ", trimmed(sign)) : sign == "+" ? "" : sign;
            text += part.kind == Kind::sum ? bracketed(part) : term(part);
        }
        return text;
    }

protected:
    virtual std::string both_signs() const = 0;
    virtual std::string bracketed(const Expression& inner) const = 0;
    virtual std::string atom(const Expression& expression) const = 0;
    virtual std::string call(const Expression& expression) const = 0;
    virtual std::string product(const Expression& expression) const = 0;
    virtual std::string power(const Expression& base, const Expression& exponent) const = 0;

    std::string within(const Expression& part, Kind outer) const {
        return needs_brackets(part, outer) ? bracketed(part) : term(part);
    }

    std::string factors(const Expression& expression, std::string_view gap) const {
        std::string text;
        for (const Expression& part : expression.parts)
            text.append(text.empty() ? "" : gap).append(within(part, Kind::product));
        return text;
    }

    std::string arguments(const Expression& expression) const {
        std::vector<std::string> all;
        for (const Expression& part : expression.parts) all.push_back(whole(part));
        return fmt::format("{}", fmt::join(all, ", "));
    }

    static const Expression* summand_of(const Expression& expression) {
        return expression.word == "RootSum" ? &expression.parts.at(1).parts.at(1) : nullptr;
    }

private:
    std::string as_argument(const Expression& angle) const {
        const Expression& y = angle.parts[0];
        const std::string height = y.kind == Kind::sum ? fmt::format("({})", y.text) : std::string(y.text);
        const std::string point = fmt::format("arg({} + {})", angle.parts[1].text,
                                              height == "1"            ? "I"
                                              : y.kind == Kind::number ? height + "*I"
                                                                       : "I*" + height);
        return call(parse_expression(point));
    }

    std::string term(const Expression& expression) const {
        if (is_pm(expression)) return "1";
        switch (expression.kind) {
            case Kind::product: return product(expression);
            case Kind::power: return power(expression.parts[0], expression.parts[1]);
            case Kind::call: return expression.calls("atan2", 2) ? as_argument(expression) : call(expression);
            default: return atom(expression);
        }
    }
};

class TerminalNotation : public Notation {
    std::string both_signs() const override { return "±"; }
    std::string bracketed(const Expression& inner) const override { return '(' + whole(inner) + ')'; }

    std::string atom(const Expression& expression) const override {
        return expression.word == "I" ? "i" : expression.word == "pi" ? "π" : std::string(expression.word);
    }

    std::string call(const Expression& expression) const override {
        const Expression& first = expression.parts[0];
        if (expression.word == "sqrt")
            return "√" + (first.kind == Kind::number ? atom(first) : bracketed(first));
        if (expression.word == "factored") return factors(expression, " ");
        if (expression.word == "long")
            return fmt::format("{}…({} digits)", first.word, expression.parts.at(1).word);
        if (const Expression* summand = summand_of(expression))
            return fmt::format("Σ[{}(a)=0]{}", whole(first), bracketed(*summand));
        const std::string_view name = expression.word == "vector"           ? ""
                                      : expression.word == "KroneckerDelta" ? "δ"
                                                                            : expression.word;
        return fmt::format("{}({})", name, arguments(expression));
    }

    std::string product(const Expression& expression) const override {
        std::string text;
        bool is_after_constant = false;
        for (const Expression* factor : factors_of(expression)) {
            const bool is_symbol =
                factor->calls("sqrt", 1) || factor->is(Kind::name, "I") || factor->is(Kind::name, "pi");
            if (factor->is_inverted) text += text.empty() ? "1/" : "/";
            if (!factor->is_inverted && !text.empty() && !(is_symbol && is_after_constant)) text += '*';
            text += within(*factor, Kind::product);
            is_after_constant = !factor->is_inverted && (is_symbol || factor->kind == Kind::number);
        }
        return text;
    }

    std::string power(const Expression& base, const Expression& exponent) const override {
        return (base.calls("sqrt", 1) ? bracketed(base) : within(base, Kind::power)) + '^' +
               within(exponent, Kind::power);
    }
};

class LatexNotation : public Notation {
    std::string both_signs() const override { return "\\pm "; }

    static std::string in_brackets(const std::string& inner, const Expression& source) {
        const bool is_tall = source.text.size() <= longest_unbroken && has(inner, "\\frac");
        return is_tall ? "\\left(" + inner + "\\right)" : '(' + inner + ')';
    }
    std::string bracketed(const Expression& inner) const override { return in_brackets(whole(inner), inner); }

    std::string atom(const Expression& expression) const override {
        std::string_view word = expression.word;
        if (expression.kind == Kind::name) {
            if (is_one_of(word, {"I", "pi", "…"}))
                return word == "I" ? "i" : word == "pi" ? "\\pi" : "\\cdots";
            const std::string letters(take_while(word, is_letter));
            return word.empty() ? letters : fmt::format("{}_{{{}}}", letters, word);
        }
        std::string_view digits = take_while(word, [](char c) { return c != 'e'; });
        std::string text;
        for (const size_t piece = digits.size() > longest_unbroken ? 10 : digits.size(); !digits.empty();
             digits.remove_prefix(std::min(piece, digits.size())))
            text.append(text.empty() ? "" : "\\allowbreak ").append(digits.substr(0, piece));
        if (take(word, "e+") || take(word, "e")) text += fmt::format(" \\times 10^{{{}}}", word);
        return text;
    }

    std::string call(const Expression& expression) const override {
        const std::string_view name = expression.word;
        const Expression& first = expression.parts[0];
        const bool is_short = expression.text.size() <= 2 * longest_unbroken;
        if (name == "sqrt") return is_short ? "\\sqrt{" + whole(first) + '}' : bracketed(first) + "^{1/2}";
        if (name == "exp" && is_short) return "e^{" + whole(first) + '}';
        if (name == "factored") return factors(expression, "\\allowbreak ");
        if (name == "long")
            return fmt::format("{}\\ldots\\text{{({} digits)}}", first.word, expression.parts.at(1).word);
        if (name == "binomial")
            return fmt::format("\\binom{{{}}}{{{}}}", whole(first), whole(expression.parts.at(1)));
        if (name == "KroneckerDelta") return "\\delta_{" + arguments(expression) + '}';
        if (const Expression* summand = summand_of(expression))
            return fmt::format("\\sum_{{{}(a)=0}} {}", whole(first),
                               summand->kind == Kind::sum ? bracketed(*summand) : whole(*summand));
        std::string listed;
        for (const Expression& part : expression.parts)
            listed += (listed.empty() ? "" : ",\\allowbreak ") + whole(part);
        return (name == "vector" ? "" : fmt::format("\\operatorname{{{}}}", name)) +
               in_brackets(listed, expression);
    }

    std::string side_by_side(const std::vector<const Expression*>& factors, bool is_enclosed) const {
        if (is_enclosed && factors.size() == 1) return whole(*factors[0]);
        std::string text;
        for (const Expression* factor : factors) {
            const std::string own = within(*factor, Kind::product);
            text += (text.empty() ? "" : is_digit(own[0]) ? " \\cdot " : " ") + own;
        }
        return text;
    }

    /// The constants make a fraction in front, if they are short.
    std::string product(const Expression& expression) const override {
        std::vector<const Expression*> above;
        std::vector<const Expression*> below;
        std::vector<const Expression*> others;
        size_t length = 0;
        std::string divisors;
        for (const Expression* factor : factors_of(expression)) {
            if (is_constant(*factor)) {
                (factor->is_inverted ? below : above).push_back(factor);
                length += factor->text.size();
            } else if (factor->is_inverted) {
                divisors += "/\\allowbreak " + within(*factor, Kind::product);
            } else {
                others.push_back(factor);
            }
        }
        if (below.empty() || length > longest_unbroken) {
            above.insert(above.end(), others.begin(), others.end());
            for (const Expression* factor : below)
                divisors += "/\\allowbreak " + within(*factor, Kind::product);
            return (above.empty() ? "1" : side_by_side(above, false)) + divisors;
        }
        const std::string rest = side_by_side(others, false);
        return fmt::format("\\frac{{{}}}{{{}}}{}{}{}", above.empty() ? "1" : side_by_side(above, true),
                           side_by_side(below, true),
                           rest.empty()        ? ""
                           : is_digit(rest[0]) ? " \\cdot "
                                               : " ",
                           rest, divisors);
    }

    std::string power(const Expression& base, const Expression& exponent) const override {
        return fmt::format("{}^{{{}}}", base.kind == Kind::call ? bracketed(base) : within(base, Kind::power),
                           whole(exponent));
    }
};

std::string with_short_numbers(std::string_view text) {
    constexpr size_t longest = 30;
    std::string result;
    while (!text.empty()) {
        result += take_while(text, [](char c) { return !is_digit(c); });
        const std::string_view number = take_while(text, [](char c) { return is_digit(c) || c == '.'; });
        result += number.size() <= longest || has(number, '.')
                      ? std::string(number)
                      : fmt::format("long({}, {})", number.substr(0, 6), number.size());
    }
    return result;
}

}  // namespace

std::string math_for_terminal(std::string_view expression) {
    return TerminalNotation().whole(parse_expression(expression));
}

std::string math_for_latex(std::string_view expression) {
    return LatexNotation().whole(parse_expression(expression));
}

std::string abridged(std::string_view expression, size_t room) {
    if (expression.size() <= room) return std::string(expression);
    std::string text = with_short_numbers(expression);
    const Expression sum = parse_expression(text);
    if (text.size() <= room || sum.kind != Kind::sum || sum.parts.size() <= 3) return text;
    const auto signed_term = [](const Expression& part) {
        return fmt::format(fmt::runtime(part.kind == Kind::sum ? " {} ({})" : " {} {}"),
                           part.is_inverted ? '-' : '+', part.text);
    };
    const std::string tail = " + …" + signed_term(sum.parts.back());
    std::string head = (sum.parts[0].is_inverted ? "-" : "") + signed_term(sum.parts[0]).substr(3);
    // Once it is cut, more than a line of it tells nobody much.
    for (size_t i = 1;
         i + 2 < sum.parts.size() && head.size() + signed_term(sum.parts[i]).size() + tail.size() <= room / 4;
         ++i)
        head += signed_term(sum.parts[i]);
    return head + tail;
}

}  // namespace jordan
