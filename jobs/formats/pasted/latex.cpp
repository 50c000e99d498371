// The matrices of a text in LaTeX. Each is read with all of its formula: what stands between it and the
// nearest equals sign, comma, word, or end of the mathematics.
#include <fmt/format.h>

#include <algorithm>

#include "jobs/formats/parts/parts.hpp"
#include "jobs/formats/parts/readers.hpp"
#include "jobs/formats/pasted/latex_math.hpp"
#include "jobs/syntax/remarks.hpp"

namespace jordan {
namespace {

bool is_matrix_environment(std::string_view name) {
    if (name.ends_with('*')) name.remove_suffix(1);
    const std::string lower = lowercase(name.substr(0, 40));
    return lower.ends_with("matrix") || (lower.ends_with("array") && lower != "eqnarray") ||
           lower == "tabular";
}

bool has_matrix_environment(std::string_view text) {
    for (size_t at = text.find('\\'); at != std::string_view::npos; at = text.find('\\')) {
        text.remove_prefix(at);
        const std::string_view token = take_token(text);
        std::string_view ahead = text.substr(0, 60);
        if (token == "\\begin" ? is_matrix_environment(take_argument(ahead))
                               : is_one_of(token, {"\\matrix", "\\pmatrix", "\\bmatrix"}))
            return true;
    }
    return false;
}

/// A token, a word of prose, or a whole matrix.
struct Piece {
    enum class Kind { term, boundary, matrix };
    Kind kind;
    std::string_view text;
    std::string_view body{};
};

Piece take_environment(std::string_view start, std::string_view& text, const Source& source) {
    const std::string_view name = take_argument(text);
    if (!is_matrix_environment(name)) return {Piece::Kind::boundary, {start.data(), text.data()}};
    const auto skip_options = [&] {
        if (const size_t close = text.substr(0, 80).find(']');
            text.starts_with('[') && close != std::string_view::npos)
            text.remove_prefix(close + 1);
    };
    skip_options();
    if (!has(lowercase(name), "matrix") && trimmed(text.substr(0, 20)).starts_with('{')) take_argument(text);
    const std::string end = fmt::format("\\end{{{}}}", name);
    const size_t length = text.find(end);
    if (length == std::string_view::npos)
        source.fail(start, fmt::format("the environment {} has no end", excerpt(name)));
    const std::string_view body = text.substr(0, length);
    if (has(body, "\\begin")) source.fail(body, "a matrix stands inside another; write the blocks out");
    text.remove_prefix(length + end.size());
    return {Piece::Kind::matrix, {start.data(), text.data()}, body};
}

Piece take_piece(std::string_view& text, const Source& source) {
    const std::string_view start = text;
    const auto so_far = [&] { return std::string_view(start.data(), text.data()); };
    if (std::string_view rest = text;
        take_while(rest, [](char c) { return is_in_name(c) && !is_digit(c) && c != '_'; }).size() > 1) {
        text = rest;
        return {Piece::Kind::boundary, so_far()};
    }
    const std::string_view token = take_token(text);
    if (token == "\\begin") return take_environment(start, text, source);
    if (is_one_of(token, {"\\matrix", "\\pmatrix", "\\bmatrix"})) {
        const std::string_view body = take_argument(text);
        return {Piece::Kind::matrix, so_far(), body};
    }
    if (is_one_of(token, {"\\end", "\\text", "\\mbox", "\\textrm", "\\label", "\\tag"})) {
        take_argument(text);
        return {Piece::Kind::boundary, so_far()};
    }
    // The dot of \right. is no full stop, and an exponent may be a word.
    if (token == "\\left" || token == "\\right") take(text, ".");
    if (token == "^" && take_argument(text).starts_with("\\math")) take_argument(text);
    const bool is_boundary =
        is_one_of(token, {"=",    ",",     ";",      ":",      "?",          "$",       "&",         "\\\\",
                          "\\[",  "\\]",   "\\(",    "\\)",    "\\quad",     "\\qquad", "\\in",      "\\sim",
                          "\\to", "\\mod", "\\pmod", "\\bmod", "\\coloneqq", "\\item",  "\\nonumber"}) ||
        (token == "." && (text.empty() || !is_digit(text[0]))) || (token == "\n" && text.starts_with('\n'));
    return {is_boundary ? Piece::Kind::boundary : Piece::Kind::term, so_far()};
}

/// The variable in "A_1 =", "A &=" or "\mathbf{A} :=".
std::string name_before(std::span<const Piece> before) {
    const auto drop_all = [&](std::string_view marks) {
        while (!before.empty() && before.back().text.size() == 1 && has(marks, before.back().text[0]))
            before = before.first(before.size() - 1);
    };
    if (before.empty() || (before.back().text != "=" && before.back().text != "\\coloneqq")) return {};
    before = before.first(before.size() - 1);
    drop_all(":& \n");
    std::string name;
    for (; !before.empty() && before.back().kind == Piece::Kind::term && !is_space(before.back().text[0]);
         before = before.first(before.size() - 1)) {
        const std::string_view text = before.back().text;
        if (text.size() == 1 && !has("{}", text[0])) name.insert(0, text);
        if (text.starts_with('^')) return {};
    }
    std::string_view rest = name;
    return take_last_name(rest).size() == name.size() ? name : "";
}

/// Takes the brackets that only frame the matrix off both sides.
void remove_frame(std::string& left, std::string& right) {
    while (!left.empty() && !right.empty() && has("([{|", left.back()) && has(")]}|", right.front())) {
        left.pop_back();
        right.erase(0, 1);
    }
}

/// Braces around the matrix belong to neither side.
std::string side_of(std::span<const Piece> pieces, const Source& source) {
    if (pieces.empty()) return {};
    std::string_view text = trimmed(spanning(pieces.front().text, pieces.back().text));
    std::string kept;
    for (size_t depth = 0; !text.empty();) {
        const std::string_view token = take_token(text);
        if (token == "\\left" || token == "\\right") take(text, ".");
        depth += token == "{" ? 1 : 0;
        if (token != "}" || (depth > 0 && depth-- > 0)) kept += token;
    }
    while (trimmed(kept).ends_with('{') && !trimmed(kept).ends_with("\\{")) kept.erase(kept.rfind('{'));
    return expression_of(kept, source, true);
}

/// A percent sign begins a comment, unless it has a backslash.
void remove_comments(std::string& text, const Source& source, Account& account) {
    for (std::string_view rest = text; !rest.empty();) {
        const std::string_view token = take_token(rest);
        if (token != "%") continue;
        const std::string_view comment = spanning(token, take_while(rest, [](char c) { return c != '\n'; }));
        if (token.data() > text.data() && is_digit(token.data()[-1]))
            warn(account, source, comment,
                 "in LaTeX a percent sign begins a comment; write \\% for a percentage");
        leave_out(comment, Remark::comment, 0, source, account);
        blank_out(text, comment);
    }
}

/// Whether a number, a name or an operator touches the formula from outside, as in "$2$ $\\pmatrix{...}$".
bool is_touched(std::span<const Piece> before, std::span<const Piece> after) {
    const auto is_seen = [](const Piece& piece) {
        return !is_space(piece.text[0]) &&
               !is_one_of(piece.text, {"$", "\\quad", "\\qquad", "\\[", "\\]", "\\(", "\\)", "&"});
    };
    const auto left = std::find_if(before.rbegin(), before.rend(), is_seen);
    const auto right = std::ranges::find_if(after, is_seen);
    const bool has_factor =
        left != before.rend() &&
        (left->kind == Piece::Kind::term
             ? is_digit(left->text[0]) || is_one_of(left->text, {"}", "\\cdot", "\\times"})
             : left == before.rbegin() && is_letter(left->text[0]) &&
                   !is_space(left->text.data()[left->text.size()]));
    return has_factor || (right != after.end() &&
                          (right->text[0] == '^' || is_one_of(right->text, {"/", "*", "\\cdot", "\\times"})));
}

class LatexSplitter {
public:
    // The cells of a matrix may come without their environment.
    LatexSplitter(const Part& file, const Source& given)
        : text_(has_matrix_environment(file.bytes) ? std::string(file.bytes)
                                                   : fmt::format("\\matrix{{{}\n}}", file.bytes)),
          source_{given.name, text_, given.options},
          lines_(source_) {}

    Contents run() && {
        remove_comments(text_, source_, common_);
        std::vector<Piece> pieces;
        for (std::string_view rest = text_; !rest.empty();) pieces.push_back(take_piece(rest, source_));
        const char* prose = text_.data();
        for (auto first = pieces.begin(); first != pieces.end();) {
            const auto last = std::ranges::find(first, pieces.end(), Piece::Kind::boundary, &Piece::kind);
            if (std::ranges::count(first, last, Piece::Kind::matrix, &Piece::kind) > 0) {
                leave_out_prose({prose, first->text.data()});
                prose = last == pieces.end() ? text_.data() + text_.size() : last->text.data();
                // Its places are counted from the formula, and not from the start of the text.
                const std::string_view formula = spanning(first->text, last[-1].text);
                const Source own{source_.name, formula, source_.options, lines_.line_of(formula)};
                Part& part = parts_.emplace_back(part_of({first, last}, own));
                part.name = name_before({pieces.begin(), first});
                if (is_touched({pieces.begin(), first}, {last, pieces.end()}))
                    warn(part.account, own, first->text,
                         "what stands next to the matrix is outside its formula, and is left out");
            }
            first = last == pieces.end() ? last : last + 1;
        }
        leave_out_prose({prose, text_.data() + text_.size()});
        share(common_, parts_, source_);
        return matrices_among(with_shapes(std::move(parts_), source_), source_);
    }

private:
    void leave_out_prose(std::string_view prose) {
        if (!named_fields(prose).empty()) return leave_out(prose, Remark::title, 0, source_, common_);
        // In LaTeX these words are part of any text about eigenvalues.
        std::string words(prose);
        for (const std::string_view usual : {"\\times", "\\lambda"}) {
            for (size_t at = words.find(usual); at != std::string::npos; at = words.find(usual, at))
                words.replace(at, usual.size(), usual.size(), ' ');
        }
        Account own;
        leave_out(words, Remark::comment, 0, source_, own);
        if (common_.warnings.empty()) common_.warnings = std::move(own.warnings);
        if (words_of(prose.substr(0, 200)).size() > 3) common_.note("the text around it left out");
    }

    static Part part_of(std::span<const Piece> formula, const Source& source) {
        const auto matrix = std::ranges::find(formula, Piece::Kind::matrix, &Piece::kind);
        const size_t line = source.line_of(matrix->body);
        if (std::ranges::count(formula, Piece::Kind::matrix, &Piece::kind) > 1)
            return refused_part(
                "", fmt::format("line {} has a product or a sum of matrices; write its result out", line));
        std::string left = side_of({formula.begin(), matrix}, source);
        std::string right = side_of({matrix + 1, formula.end()}, source);
        remove_frame(left, right);
        if (!left.empty() && !has("*+-(", left.back())) left += '*';
        Account account;
        const bool is_alone = left.empty() && right.empty();
        const LatexRows words(matrix->body, source, false, account);
        const bool is_table = is_alone && (words.may_have_labels() || matrix->text.ends_with("{tabular}"));
        const LatexRows rows = is_table && source.options.parameters.is_empty()
                                   ? words
                                   : LatexRows(matrix->body, source, true, account);
        if (!matrix->text.ends_with("{tabular}") && !rows.may_have_labels() &&
            has(left + rows.as_list() + right, 'I'))
            warn(account, source, matrix->body,
                 "I is taken as the imaginary unit, though it may be an identity matrix");
        if (rows.may_have_labels() && !is_alone)
            warn(account, source, matrix->body,
                 "the empty corner is taken as 0, though it may stand above labels");
        // Systems differ on a power of nested lists, and mathematics does not.
        if (right.starts_with("^(") && has("-0123456789", right[2])) {
            left += "Matrix(";
            right.insert(0, ")");
        }
        Part part = is_table ? Part::holding("", Format::sheet, rows.as_sheet())
                             : Part::holding("", Format::brackets, left + rows.as_list() + right);
        part.first_line = line;
        part.account = std::move(account);
        return part;
    }

    std::string text_;
    Source source_;
    LineCounter lines_;
    Account common_;
    std::vector<Part> parts_;
};

}  // namespace

bool is_latex(std::string_view text) {
    return has_matrix_environment(text) ||
           (has(text, "\\\\") && has(text.substr(0, text.find("\\\\")), '&') && !has(text, '"'));
}

Contents split_latex(const Part& file, const Source& source) {
    return LatexSplitter(file, source).run();
}

}  // namespace jordan
