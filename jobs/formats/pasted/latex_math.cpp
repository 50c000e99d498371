#include "jobs/formats/pasted/latex_math.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "jobs/formats/tables/sheet_text.hpp"

namespace jordan {
namespace {

bool is_in_command(char c) {
    return is_letter(c) && c != '_';
}

bool is_only_layout(std::string_view token) {
    return is_one_of(token, {"\\,",         "\\;",
                             "\\:",         "\\!",
                             "\\ ",         "~",
                             "$",           "\\quad",
                             "\\qquad",     "\\left",
                             "\\right",     "\\big",
                             "\\bigl",      "\\bigr",
                             "\\Big",       "\\Bigl",
                             "\\Bigr",      "\\bigg",
                             "\\Bigg",      "\\displaystyle",
                             "\\textstyle", "\\scriptstyle",
                             "\\hline",     "\\hdashline",
                             "\\vline",     "\\toprule",
                             "\\midrule",   "\\bottomrule",
                             "\\bf",        "\\rm",
                             "\\hfill",     "\\strut",
                             "\\small"});
}

bool has_unseen_argument(std::string_view token) {
    return is_one_of(token, {"\\phantom", "\\hphantom", "\\vphantom", "\\color", "\\textcolor", "\\cellcolor",
                             "\\hspace", "\\noalign", "\\cline"});
}

bool only_styles_its_argument(std::string_view token) {
    return is_one_of(
        token, {"\\mathbf", "\\mathrm", "\\mathit", "\\mathsf", "\\boldsymbol", "\\bm", "\\textbf", "\\text",
                "\\textrm", "\\mbox", "\\boxed", "\\fbox", "\\underline", "\\operatorname"});
}

/// Braces are not seen, so they group only where they hold more than a number or a name.
std::string grouped(const std::string& inside) {
    const bool is_plain = inside.size() < 2 || inside.find_first_of("+-*/", 1) == std::string::npos;
    return is_plain ? inside : '(' + inside + ')';
}

/// Two that would run together into one name, as in \pi i and i\sqrt{3}.
bool are_factors(std::string_view first, std::string_view second) {
    const auto is_symbol = [](std::string_view token) {
        return is_one_of(token, {"i", "j", "I", "z", "\\imath"});
    };
    return (first == "\\pi" && is_symbol(second)) ||
           ((is_symbol(first) || first == "\\pi") && is_one_of(second, {"\\sqrt", "\\pi", "\\zeta"})) ||
           ((is_symbol(first) || first == "\\pi") && is_one_of(second, {"\\frac", "\\tfrac", "\\dfrac"}));
}

/// The argument, if it is one letter or \pi, as that of \mathrm{i} and {\rm e}.
std::optional<std::string_view> take_styled_symbol(std::string_view& formula) {
    std::string_view ahead = formula.substr(0, 16);
    if (!take(ahead, "{")) return std::nullopt;
    take(ahead, "\\rm");
    take_while(ahead, is_space);
    const std::string_view symbol = take_token(ahead);
    if (!take(ahead, "}") || !is_one_of(symbol, {"e", "i", "j", "\\pi"})) return std::nullopt;
    formula.remove_prefix(ahead.data() - formula.data());
    return symbol;
}

/// The words of letters that LaTeX would set as a product, and that are read as one all the same.
bool is_known_word(std::string_view word, const Source& source) {
    const ReadOptions& options = source.options;
    return is_among(lowercase(word), "sqrt cbrt exp log ln sin cos tan pi im zeta true false oo") ||
           is_missing_value(word) || word == options.generator ||
           (options.field && options.field->letters.contains(word)) || options.parameters.has(word);
}

/// A letter, a Greek one, or a known word, with its subscript. Nothing for the names that have a meaning of
/// their own, unless those have a subscript.
std::optional<std::string> take_parameter(std::string_view& formula, bool is_after_digit,
                                          const Source& source) {
    std::string_view rest = formula;
    std::string_view word = rest;
    word = take_while(word, is_in_command);
    std::string name;
    if (word.size() > 1 && is_known_word(word, source)) {
        if (!source.options.parameters.has(word)) return std::nullopt;
        name = take_while(rest, is_in_command);
    } else if (rest[0] == '\\') {
        name = name_of_command(take_token(rest).substr(1)).value_or("");
    } else {
        const size_t bytes = (rest[0] & 0x80) == 0 ? 1 : (rest[0] & 0x20) == 0 ? 2 : 3;
        name = rest.substr(0, bytes);
        rest.remove_prefix(name.size());
    }
    if (!parameter_name(name)) return std::nullopt;
    if (take(rest, "_")) {
        name += '_';
        for (std::string_view index = take_argument(rest); !index.empty();) {
            const std::string_view token = take_token(index);
            if (!only_styles_its_argument(token) && !has("{} ", token[0]))
                name += token == "," ? "_" : token.substr(token.size() > 1 ? 1 : 0);
        }
    }
    const bool is_exponent =
        has("eE", name[0]) && name.size() == 1 && !rest.empty() && (is_digit(rest[0]) || has("+-", rest[0]));
    const bool is_call = is_among(name, "E Z zeta") && rest.starts_with('(');
    const bool is_unity = name.starts_with("zeta_") && parse_count(name.substr(5));
    const bool has_meaning = is_among(name, "i j z") || (name == "e" && trimmed(rest).starts_with('^')) ||
                             is_unity || is_call || is_known_word(name, source);
    if ((has_meaning && !source.options.parameters.has(name)) || (is_exponent && is_after_digit))
        return std::nullopt;
    formula = rest;
    return name;
}

/// After \sqrt.
std::string root_of(std::string_view& formula, const Source& source, size_t depth) {
    const size_t close = formula.starts_with('[') ? formula.find(']') : std::string_view::npos;
    const std::string_view index =
        close == std::string_view::npos ? "2" : trimmed(formula.substr(1, close - 1));
    formula.remove_prefix(close + 1);
    const std::string base = expression_of(take_argument(formula), source, true, depth + 1);
    if (index == "2") return "sqrt(" + base + ')';
    if (has(base, '-'))
        source.fail(formula,
                    "such a root of what may be negative could be real or complex; take the sign out");
    return fmt::format("(({})^(1/({})))", base, index);
}

}  // namespace

std::string_view take_token(std::string_view& text) {
    const std::string_view start = text;
    const bool is_command = take(text, "\\");
    if (!is_command || take_while(text, is_in_command).empty())
        text.remove_prefix(std::min<size_t>(1, text.size()));
    return {start.data(), text.data()};
}

std::string_view take_argument(std::string_view& text) {
    take_while(text, is_space);
    if (!take(text, "{")) return take_token(text);
    const std::string_view start = text;
    for (size_t depth = 1; !text.empty();) {
        const std::string_view token = take_token(text);
        depth += token == "{" ? 1 : 0;
        if (token == "}" && --depth == 0) return {start.data(), token.data()};
    }
    return start;
}

std::string expression_of(std::string_view formula, const Source& source, bool has_parameters, size_t depth) {
    if (depth > source.options.limits.nesting)
        source.fail(formula, "braces nest too deeply; raise the limit with --max-nesting", ErrorKind::limit);
    std::string text;
    const auto argument = [&] {
        return expression_of(take_argument(formula), source, has_parameters, depth + 1);
    };
    std::string_view last;
    bool is_after_parameter = false;
    for (bool after_space = false; !formula.empty();) {
        if (const std::optional<std::string> name =
                has_parameters ? take_parameter(formula, !text.empty() && is_digit(text.back()), source)
                               : std::nullopt) {
            // A function must not take it for a factor.
            const bool is_argument = is_among(last, "\\sin \\cos \\exp");
            const bool is_apart =
                is_after_parameter || (!text.empty() && (is_letter(text.back()) || has(")", text.back()) ||
                                                         *name == "e" || is_among(last, "\\zeta _")));
            text +=
                is_argument ? '(' + *name + ')' : (is_apart && !has("+-*/(", text.back()) ? "*" : "") + *name;
            is_after_parameter = true;
            last = {};
            continue;
        }
        if (std::string_view rest = formula; has_parameters &&
                                             is_known_word(take_while(rest, is_in_command), source) &&
                                             formula.size() > rest.size() + 1) {
            text.append(std::exchange(is_after_parameter, false) ? "*" : "")
                .append(formula.substr(0, formula.size() - rest.size()));
            formula = rest;
            continue;
        }
        if (take(formula, "{,}")) {
            if (std::string_view rest = formula; take_while(rest, is_digit).size() == 3 &&
                                                 source.options.decimal_mark == 0 && text != "0" &&
                                                 text != "-0")
                source.fail(formula,
                            "the comma may part decimals or thousands; name the decimal mark with --decimal "
                            "point or --decimal comma");
            text += source.options.decimal_mark == '.' ? "" : ".";
            continue;
        }
        std::string_view token = formula.starts_with('{') ? "{" : take_token(formula);
        if (token == "{" || only_styles_its_argument(token))
            token = take_styled_symbol(formula).value_or(token);
        if (is_space(token[0]) || is_only_layout(token)) {
            after_space = true;
            continue;
        }
        // A space between two digits stays, to be refused.
        if (std::exchange(after_space, false) && !text.empty() && is_digit(text.back()) && is_digit(token[0]))
            text += ' ';
        const bool begins_factor =
            is_in_name(token[0]) || token == "(" || token == "{" ||
            (token[0] == '\\' && !is_among(token, "\\cdot \\times \\ast \\over \\top"));
        const bool follows_factor =
            std::exchange(is_after_parameter, false) && begins_factor && !has_unseen_argument(token);
        if (are_factors(std::exchange(last, token), token) || follows_factor) text += '*';
        if (is_one_of(token, {"\\frac", "\\dfrac", "\\tfrac", "\\cfrac", "\\nicefrac", "\\sfrac"})) {
            const std::string above = argument();
            text += fmt::format("(({})/({}))", above, argument());
        } else if (token == "\\over") {
            return fmt::format("(({})/({}))", text,
                               expression_of(formula, source, has_parameters, depth + 1));
        } else if (token == "^") {
            if (std::string_view rest = formula; only_styles_its_argument(take_token(rest))) formula = rest;
            text += "^(" + argument() + ')';
        } else if (token == "\\sqrt") {
            text += root_of(formula, source, depth);
        } else if (token == "\\imath") {
            text += 'i';
        } else if (is_one_of(token, {"\\bar", "\\overline"})) {
            source.fail(token, "a bar may mean a conjugate or a residue; write the entry without it");
        } else if (is_among(token, "\\text \\mathrm \\mbox \\textrm \\operatorname \\textbf")) {
            // Its letters are a word.
            text += grouped(expression_of(take_argument(formula), source, false, depth + 1));
        } else if (token == "{" || only_styles_its_argument(token)) {
            text += grouped(argument());
        } else if (has_unseen_argument(token)) {
            take_argument(formula);
        } else if (is_one_of(token, {"\\cdot", "\\times", "\\ast"})) {
            text += '*';
        } else if (is_one_of(token, {"\\top", "\\intercal"})) {
            text += 'T';
        } else if (token.ends_with("dots")) {
            source.fail(token, why_no_entry("..."));
        } else if (token == "," || token == ";" || token == "}") {
            source.fail(token, token == "}"
                                   ? "the brace '}' closes nothing"
                                   : "a comma or a semicolon stands inside an entry; write 0{,}5 or 0.5");
        } else {
            // Without its backslash, an unknown command would pass for a parameter.
            const bool is_unknown =
                has_parameters && token.size() > 2 && !is_among(token, "\\pi \\zeta \\sin \\cos \\exp");
            text += is_unknown ? "?" + std::string(token.substr(1)) + '?'
                               : std::string(token.substr(token.size() > 1 ? 1 : 0));
        }
    }
    return text;
}

LatexRows::LatexRows(std::string_view body, const Source& source, bool has_parameters, Account& account)
    : body_(body), source_(source), rows_{{body}} {
    size_t width = 0;
    std::string_view cell = body;
    for (std::string_view rest = body;;) {
        const std::string_view token = rest.starts_with('{') ? (take_argument(rest), "{") : take_token(rest);
        const bool ends_row =
            token.empty() || is_one_of(token, {"\\\\", "\\cr", "\\newline", "\\tabularnewline"});
        if (!ends_row && token != "&") continue;
        rows_.back().cells.push_back(expression_of({cell.data(), token.data()}, source, has_parameters));
        // The space below a row, as in \\[2pt].
        if (const size_t close = rest.substr(0, 20).find(']');
            ends_row && rest.starts_with('[') && close != std::string_view::npos)
            rest.remove_prefix(close + 1);
        cell = rest;
        if (!ends_row) continue;
        width = std::max(width, rows_.back().cells.size());
        if (rows_.back().cells == std::vector<std::string>{""}) rows_.pop_back();
        if (token.empty()) break;
        rows_.push_back({rest});
    }
    source.check_size(2 * static_cast<double>(rows_.size()) * static_cast<double>(width), "the rows fill up");
    for (Row& row : rows_) {
        if (row.cells.size() < width)
            warn(account, source, trimmed(row.text), "a row is short, and is filled with zeros");
        row.cells.resize(width);
        if (std::ranges::count(std::span(row.cells).subspan(&row == rows_.data() ? 1 : 0), "") > 0)
            account.note("empty cells are 0");
    }
}

bool LatexRows::may_have_labels() const {
    const auto begins_empty = [](const Row& row) { return row.cells[0].empty(); };
    return rows_.size() > 1 && begins_empty(rows_[0]) && std::ranges::count(rows_[0].cells, "") == 1 &&
           std::ranges::count_if(rows_, begins_empty) == 1;
}

std::string LatexRows::as_list() const {
    std::string text = "[";
    const char* written = body_.data();
    for (const Row& row : rows_) {
        const char* const from = std::exchange(written, std::max(written, trimmed(row.text).data()));
        text.append(std::count(from, written, '\n'), '\n');
        for (const std::string& each : row.cells)
            text.append(&each == &row.cells.front() ? "[" : ",").append(each.empty() ? "0" : each);
        text += "],";
    }
    return text + ']';
}

std::string LatexRows::as_sheet() const {
    SheetText sheet(source_);
    for (size_t i = 0; i < rows_.size(); ++i) {
        for (size_t j = 0; j < rows_[i].cells.size(); ++j) sheet.set(i, j, rows_[i].cells[j]);
    }
    return std::move(sheet).finish();
}

}  // namespace jordan
