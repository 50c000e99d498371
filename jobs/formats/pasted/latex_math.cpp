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

/// After \sqrt.
std::string root_of(std::string_view& formula, const Source& source, size_t depth) {
    const size_t close = formula.starts_with('[') ? formula.find(']') : std::string_view::npos;
    const std::string_view index =
        close == std::string_view::npos ? "2" : trimmed(formula.substr(1, close - 1));
    formula.remove_prefix(close + 1);
    const std::string base = expression_of(take_argument(formula), source, depth + 1);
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

std::string expression_of(std::string_view formula, const Source& source, size_t depth) {
    if (depth > source.options.limits.nesting)
        source.fail(formula, "braces nest too deeply; raise the limit with --max-nesting", ErrorKind::limit);
    std::string text;
    const auto argument = [&] { return expression_of(take_argument(formula), source, depth + 1); };
    std::string_view last;
    for (bool after_space = false; !formula.empty();) {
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
        if (are_factors(std::exchange(last, token), token)) text += '*';
        if (is_one_of(token, {"\\frac", "\\dfrac", "\\tfrac", "\\cfrac", "\\nicefrac", "\\sfrac"})) {
            const std::string above = argument();
            text += fmt::format("(({})/({}))", above, argument());
        } else if (token == "\\over") {
            return fmt::format("(({})/({}))", text, expression_of(formula, source, depth + 1));
        } else if (token == "^") {
            if (std::string_view rest = formula; only_styles_its_argument(take_token(rest))) formula = rest;
            text += "^(" + argument() + ')';
        } else if (token == "\\sqrt") {
            text += root_of(formula, source, depth);
        } else if (token == "\\imath") {
            text += 'i';
        } else if (is_one_of(token, {"\\bar", "\\overline"})) {
            source.fail(token, "a bar may mean a conjugate or a residue; write the entry without it");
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
            text += token.substr(token.size() > 1 ? 1 : 0);
        }
    }
    return text;
}

LatexRows::LatexRows(std::string_view body, const Source& source, Account& account)
    : body_(body), source_(source), rows_{{body}} {
    size_t width = 0;
    std::string_view cell = body;
    for (std::string_view rest = body;;) {
        const std::string_view token = rest.starts_with('{') ? (take_argument(rest), "{") : take_token(rest);
        const bool ends_row =
            token.empty() || is_one_of(token, {"\\\\", "\\cr", "\\newline", "\\tabularnewline"});
        if (!ends_row && token != "&") continue;
        rows_.back().cells.push_back(expression_of({cell.data(), token.data()}, source));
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
