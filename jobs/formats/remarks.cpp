#include "jobs/formats/remarks.hpp"

#include <fmt/format.h>

#include <algorithm>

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

}  // namespace

std::string named_field(std::string_view text) {
    const std::vector<Token> tokens = tokens_of(text);
    for (size_t i = 0; i + 1 < tokens.size(); ++i) {
        const std::string& word = tokens[i].text;
        const Token& next = tokens[i + 1];
        if (!is_digit(next.text[0])) continue;
        const std::string_view earlier = i > 0 ? tokens[i - 1].text : std::string_view();
        const bool is_bold = is_one_of(earlier, {"mathbb", "mathbf", "bbb", "over"});
        const bool is_field = is_one_of(word, {"gf", "mod", "pmod", "bmod", "modulo", "zmod", "finitefield",
                                               "galoisfield", "integermodring", "𝔽", "ℤ"}) ||
                              (is_one_of(word, {"f", "z", "zz"}) && !has(next.before, '^') &&
                               (is_bold || (word != "f" && next.before == "/"))) ||
                              (word == "integers" && next.before == "(") ||
                              (word == "size" && earlier == "of" && i > 1 && tokens[i - 2].text == "field");
        if (!is_field || next.text == "0" || next.text == "1" || has(next.before, '=') ||
            has(next.before, ','))
            continue;
        const bool has_power =
            i + 2 < tokens.size() && (has(tokens[i + 2].before, '^') || tokens[i + 2].before == "**");
        return fmt::format("GF({}{})", next.text, has_power ? '^' + tokens[i + 2].text : "");
    }
    return {};
}

void refuse_field(const Source& source, std::string_view piece, std::string_view field) {
    source.fail(piece,
                fmt::format("the matrix is over the field {}, and only the rationals are supported", field));
}

void leave_out(std::string_view text, Remark kind, size_t order, const Source& source, Account& account) {
    text = trimmed(text);
    if (text.empty()) return;
    const std::string field = named_field(text);
    if (kind == Remark::title && !field.empty()) refuse_field(source, text, field);
    if (!field.empty() || has_such_a_word(tokens_of(text)) ||
        (kind == Remark::title && (has_such_a_number(text, order) || has_such_a_sign(text)))) {
        warn(account, source, text,
             fmt::format(
                 "the text {} is left out, though it may bear on the matrix; if it does not, remove it",
                 excerpt(text)));
    }
    account.note(kind == Remark::comment ? "comments left out" : excerpt(text) + " left out");
}

}  // namespace jordan
