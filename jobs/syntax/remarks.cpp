#include "jobs/syntax/remarks.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "jobs/syntax/field_names.hpp"
#include "jobs/syntax/settling.hpp"

namespace jordan {
namespace {

bool is_no_letter_or_digit(char c) {
    return !is_in_name(c) || c == '_';
}

/// The runs of letters and the runs of digits, in lower case, each with the signs before it.
struct Token {
    std::string_view before;
    std::string text;
};

std::vector<Token> tokens_of(std::string_view text) {
    constexpr size_t most = 2000;
    std::vector<Token> tokens;
    while (tokens.size() < most) {
        const std::string_view before = take_while(text, is_no_letter_or_digit);
        if (text.empty()) break;
        const bool is_number = is_digit(text[0]);
        tokens.push_back({before, lowercase(take_while(text, [&](char c) {
                              return !is_no_letter_or_digit(c) && is_digit(c) == is_number;
                          }))});
    }
    return tokens;
}

bool changes_a_matrix(std::string_view word) {
    constexpr auto stems = std::to_array<std::string_view>({"transpos", "invers", "scale", "multipl", "divid",
                                                            "percent", "thousand", "million", "billion",
                                                            "negat", "triang", "modul", "columnwise"});
    return is_one_of(word, {"mod", "gf", "times", "minus", "half", "twice", "galois", "characteristic", "pi",
                            "lambda"}) ||
           std::ranges::any_of(stems, [&](std::string_view stem) { return word.starts_with(stem); });
}

bool has_such_a_word(const std::vector<Token>& tokens) {
    for (size_t i = 0; i < tokens.size(); ++i) {
        const std::string& word = tokens[i].text;
        const std::string_view next = i + 1 < tokens.size() ? tokens[i + 1].text : std::string_view();
        if ((word == "characteristic" && next.starts_with("poly")) || word.starts_with("multiplicit"))
            continue;
        if (changes_a_matrix(word) || (word == "x" && next.starts_with("100")) ||
            (word == "finite" && next == "field") || (word == "column" && next == "major") ||
            (word == "by" && next.starts_with("column")))
            return true;
    }
    return false;
}

/// A number is harmless as the order, in a name such as A1 or Table 2, or in a date.
bool has_such_a_number(std::string_view text, size_t order) {
    const std::vector<Token> first = tokens_of(text.substr(0, 80));
    // "A = 2" gives a scalar, and "n = 2" the order.
    const bool may_give_order =
        first.size() > 1 &&
        (!has(text, '=') || is_one_of(first[0].text, {"n", "size", "order", "rows", "dim"}));
    std::string before;
    for (const std::string_view word : words_of(text.substr(0, 2000))) {
        const std::vector<Token> tokens = tokens_of(word);
        const bool is_named = is_one_of(std::exchange(before, tokens.empty() ? "" : tokens.back().text),
                                        {"table", "figure", "fig", "example", "exercise", "problem", "matrix",
                                         "sheet", "page", "version", "no"});
        const auto is_year = [](const Token& each) {
            return each.text.size() == 4 && each.text > "1800" && each.text < "2200" && each.text != "2000";
        };
        const bool is_time = tokens.size() > 1 && tokens[1].before == ":" && is_digit(tokens[0].text[0]);
        if ((is_named && !has(word, '/')) || is_time || std::ranges::any_of(tokens, is_year)) continue;
        for (size_t i = 0; i < tokens.size(); ++i) {
            const auto& [signs, digits] = tokens[i];
            const bool is_in_a_name = i > 0 && (signs.empty() || signs == "_");
            const bool is_order = parse_count(digits) == order &&
                                  signs.find_first_of("/*.-") == std::string_view::npos && may_give_order;
            if (is_digit(digits[0]) && !is_in_a_name && !is_order) return true;
        }
    }
    return false;
}

/// As in "2 *", "A = -" or "(%)".
bool has_such_a_sign(std::string_view text) {
    while (!text.empty() && has(" \t,;|", text.back())) text.remove_suffix(1);
    const std::string_view last = text.substr(text.find_last_of(" =") + 1);
    return is_one_of(last, {"-", "*", "/"}) || has(text, '%') ||
           (text.ends_with('*') && !text.ends_with("**"));
}

/// The name in "over Q(i)" or "over GF(2)[z]/(z^2+z+1)", which tokens would take apart.
std::string_view written_field(std::string_view text) {
    const size_t over = lowercase(text.substr(0, 2000)).find("over ");
    std::string_view name = over == std::string::npos ? text : text.substr(over + 5);
    take(name, "the field ");
    name = trimmed(name.substr(0, name.find_first_of(":\n")));
    if (name.ends_with('.')) name.remove_suffix(1);
    return looks_like_a_field(name) && (name.starts_with('Q') || has(name, "]/")) ? name : std::string_view();
}

/// The number that begins at a token, with its arithmetic, as in "mod 2^31-1". After a bare subscript a power
/// is that of a vector space.
std::string order_at(const Token& token, std::string_view text, bool is_modulus) {
    std::string_view rest = text.substr(token.before.data() + token.before.size() - text.data());
    if (!is_modulus && !token.before.ends_with('(') && !token.before.ends_with('{')) return token.text;
    std::string order;
    for (size_t depth = 0;
         !rest.empty() && (has("0123456789^*+-{", rest[0]) || (rest[0] == '}' && depth > 0));
         rest.remove_prefix(1)) {
        depth += rest[0] == '{' ? 1 : rest[0] == '}' ? -1 : 0;
        if (!has("{}", rest[0])) order += rest[0];
    }
    order.erase(order.find_last_of("0123456789") + 1);
    // Magma's GF(2, 3).
    if (token.before.ends_with('(') && take(rest, ",") && (take_while(rest, is_space), !rest.empty()) &&
        is_digit(rest[0]))
        order.append("^").append(take_while(rest, is_digit));
    return order;
}

}  // namespace

std::vector<std::string> named_fields(std::string_view text) {
    if (const std::string_view name = written_field(text); !name.empty()) return {std::string(name)};
    const std::vector<Token> tokens = tokens_of(text);
    std::vector<std::string> fields;
    for (size_t i = 0; i + 1 < tokens.size(); ++i) {
        const std::string& word = tokens[i].text;
        const Token& next = tokens[i + 1];
        if (!is_digit(next.text[0]) || next.text == "0" || next.text == "1" ||
            next.before.find_first_of("=,^") != std::string_view::npos)
            continue;
        const std::string_view earlier = i > 0 ? tokens[i - 1].text : std::string_view();
        const bool is_bold = is_one_of(earlier, {"mathbb", "mathbf", "bbb", "over"});
        const bool is_modulus = is_one_of(word, {"mod", "pmod", "bmod", "modulo"});
        if (is_modulus || is_one_of(word, {"zmod", "integermodring", "ℤ"}) ||
            (is_one_of(word, {"z", "zz"}) && (is_bold || next.before == "/")) ||
            (word == "integers" && next.before == "(")) {
            fields.push_back("Z/" + order_at(next, text, is_modulus || next.before.ends_with('/')));
        } else if (is_one_of(word, {"gf", "finitefield", "galoisfield", "𝔽"}) || (word == "f" && is_bold) ||
                   (word == "size" && earlier == "of" && i > 1 && tokens[i - 2].text == "field")) {
            fields.push_back("GF(" + order_at(next, text, word == "size") + ')');
        }
    }
    return fields;
}

bool only_names_a_field(std::string_view text, size_t order) {
    const std::vector<std::string> fields = named_fields(text);
    if (fields.empty() || has_such_a_sign(text)) return false;
    const std::vector<Token> own = tokens_of(fields[0]);
    return std::ranges::all_of(tokens_of(text), [&](const Token& each) {
        const std::string& word = each.text;
        if (std::ranges::count(own, word, &Token::text) > 0) return true;
        return is_digit(word[0])
                   ? order == 0 ? each.before.ends_with('_') || each.before.ends_with('{')
                                : parse_count(word) == order
                   : word.size() == 1 ||
                         is_one_of(word,
                                   {"over",   "the",    "field", "finite", "matrix", "entries", "in",   "of",
                                    "size",   "mod",    "pmod",  "bmod",   "modulo", "zz",      "zmod", "mat",
                                    "mathbb", "mathbf", "times", "text",   "quad",   "let",     "𝔽",    "ℤ"});
    });
}

void leave_out(std::string_view text, Remark kind, size_t order, const Source& source, Account& account) {
    text = trimmed(text);
    if (text.empty()) return;
    const std::vector<std::string> fields = named_fields(text);
    if (kind == Remark::title && !fields.empty()) {
        for (const std::string& field : fields) state_field(account, field, source, text);
        if (only_names_a_field(text, order)) return;
        warn(account, source, text,
             fmt::format("the matrix is taken over {}, as the text {} may say; the rest of that is left out",
                         fields[0], excerpt(text)));
    } else if (!fields.empty() && !source.options.field) {
        warn(account, source, text,
             fmt::format("the text {} is left out, though it may bear on the matrix; if that is over {}, say "
                         "so with --field",
                         excerpt(text), fields[0]));
    } else if (!fields.empty() || has_such_a_word(tokens_of(text)) ||
               (kind == Remark::title && (has_such_a_number(text, order) || has_such_a_sign(text)))) {
        warn(account, source, text,
             fmt::format(
                 "the text {} is left out, though it may bear on the matrix; if it does not, remove it",
                 excerpt(text)));
    }
    account.note(kind == Remark::comment ? "comments left out" : excerpt(text) + " left out");
}

}  // namespace jordan
