// The matrices of a text in LaTeX. Each is read with all of its formula: what stands between it and the
// nearest equals sign, comma, word, or end of the mathematics.
#include <fmt/core.h>

#include <algorithm>

#include "jobs/formats/pasted/latex_math.hpp"
#include "jobs/formats/pasted/variables.hpp"
#include "jobs/formats/readers.hpp"
#include "jobs/formats/remarks.hpp"

namespace jordan {
namespace {

bool is_matrix_environment(std::string_view name) {
    if (name.ends_with('*')) name.remove_suffix(1);
    const std::string lower = lowercase(name.substr(0, 40));
    return lower.ends_with("matrix") || (lower.ends_with("array") && lower != "eqnarray") ||
           lower == "tabular";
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
    if (token == "^") take_argument(text);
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
    while (!left.empty() && !right.empty() && has("([|", left.back()) && has(")]|", right.front())) {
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
    while (trimmed(kept).ends_with('{')) kept.erase(kept.rfind('{'));
    return expression_of(kept, source);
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

}  // namespace

bool is_latex(std::string_view text) {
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

Contents split_latex(const Part& file, const Source& given) {
    std::string text(file.bytes);
    const Source source{given.name, text, given.options};
    Account common;
    remove_comments(text, source, common);
    std::vector<Piece> pieces;
    for (std::string_view rest = text; !rest.empty();) pieces.push_back(take_piece(rest, source));

    std::vector<Part> parts;
    LineCounter lines(source);
    const auto is_boundary = [](const Piece& piece) { return piece.kind == Piece::Kind::boundary; };
    const char* prose = text.data();
    const auto leave_out_prose = [&](const char* end) {
        const std::string_view remark(prose, end);
        if (const std::string field = named_field(remark); !field.empty())
            refuse_field(source, remark, field);
        Account own;
        // In LaTeX these words are part of any text about eigenvalues.
        std::string words(remark);
        for (const std::string_view usual : {"\\times", "\\lambda"}) {
            for (size_t at = words.find(usual); at != std::string::npos; at = words.find(usual, at))
                words.replace(at, usual.size(), usual.size(), ' ');
        }
        leave_out(words, Remark::comment, 0, source, own);
        if (common.warnings.empty()) common.warnings = std::move(own.warnings);
        if (words_of(remark.substr(0, 200)).size() > 3) common.note("the text around it left out");
    };
    for (auto first = pieces.begin(); first != pieces.end();) {
        const auto last = std::find_if(first, pieces.end(), is_boundary);
        const auto matrix = std::ranges::find(first, last, Piece::Kind::matrix, &Piece::kind);
        if (matrix != last) {
            leave_out_prose(first->text.data());
            prose = last == pieces.end() ? text.data() + text.size() : last->text.data();
            const std::string name = name_before({pieces.begin(), first});
            if (std::ranges::count(first, last, Piece::Kind::matrix, &Piece::kind) > 1) {
                parts.push_back(refused_part(
                    name, fmt::format("line {} has a product or a sum of matrices; write its result out",
                                      lines.line_of(matrix->text))));
            } else {
                std::string left = side_of({first, matrix}, source);
                std::string right = side_of({matrix + 1, last}, source);
                remove_frame(left, right);
                if (!left.empty() && !has("*+-(", left.back())) left += '*';
                Account account;
                Part& part = parts.emplace_back(Part::holding(
                    name, Format::brackets, left + rows_of_latex(matrix->body, source, account) + right));
                part.first_line = lines.line_of(matrix->body);
                part.account = std::move(account);
            }
        }
        first = last == pieces.end() ? last : last + 1;
    }
    leave_out_prose(text.data() + text.size());
    for (Part& part : parts) {
        part.account.note(common.read_as);
        std::ranges::copy(common.warnings, std::back_inserter(part.account.warnings));
    }
    return matrices_among(with_shapes(std::move(parts), source), source);
}

}  // namespace jordan
