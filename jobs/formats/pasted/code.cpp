// The matrices of a script. One that is written out stays text, and the interpreter follows what is done with
// it.
#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "jobs/formats/parts/parts.hpp"
#include "jobs/formats/parts/readers.hpp"
#include "jobs/formats/pasted/interpreter.hpp"
#include "jobs/formats/pasted/statements.hpp"
#include "jobs/syntax/field_names.hpp"
#include "jobs/syntax/remarks.hpp"
#include "jobs/syntax/value.hpp"

namespace jordan {
namespace {

/// GAP, Maple and Mathematica break a long number with a backslash.
std::string with_joined_lines(std::string_view text) {
    std::string joined;
    for (size_t at = text.find("\\\n"); at != std::string_view::npos; at = text.find("\\\n")) {
        joined += text.substr(0, at);
        text.remove_prefix(at + 2);
    }
    return joined += text;
}

/// One row in brackets of its own.
bool is_printed_row(const Statement& statement) {
    const std::string_view value = statement.value;
    return !value.empty() && has("[{", value[0]) && value.find_first_of("[]{};\n", 1) == value.size() - 1;
}

/// SymPy and Maxima print empty rows between the others, and SageMath rules.
bool is_spacer(const Statement& statement) {
    return is_printed_row(statement) && statement.value.size() > 2 &&
           statement.value.find_first_not_of("[]-+| ") == std::string_view::npos;
}

/// Takes words such as "the Jordan form of" off the front.
std::string_view take_prose(std::string_view& value) {
    std::string_view prose = value.substr(0, 0);
    for (std::string_view rest = value;;) {
        const std::string_view word = take_while(rest, is_letter);
        if (word.empty() || take_while(rest, is_space).empty() || rest.empty() || has("*/^+-", rest[0]) ||
            (makes_a_matrix(lowercase(word)) && rest[0] == '('))
            break;
        prose = spanning(value, word);
    }
    if (prose.size() < 4) return {};
    value = trimmed(value.substr(prose.size()));
    return prose;
}

class CodeSplitter {
public:
    CodeSplitter(const Part& file, const Source& source)
        : text_(std::make_shared<std::string>(with_joined_lines(file.bytes))),
          source_{source.name, *text_, source.options},
          lines_(source_),
          language_(language_of(*text_)),
          interpreter_(source_, language_, bindings_) {}

    Contents run() && {
        const Script script = script_of(*text_, language_);
        for (const std::string_view comment : script.comments) leave_out_comment(comment);
        for (const std::string_view comment : script.comments) blank_out(*text_, comment);
        const auto first = std::ranges::find_if(
            script.statements, [](const Statement& each) { return each.has_literal || each.has_builder; });
        if (first == script.statements.end()) return listed({{"", Format::brackets, text_, *text_}});
        order_ = likely_order(first->value);
        for (std::span<const Statement> rest = script.statements; !rest.empty();) take_statement(rest);
        std::vector<Part> parts;
        for (auto& [part, count] : std::move(interpreter_).finish(account_)) {
            if (part.account.scope.field.empty()) warn_of_unused_field(part, count);
            if (count != SIZE_MAX) part.account.scope.bindings = bindings_.scope_of(part.bytes, count);
            parts.push_back(std::move(part));
        }
        share(account_, parts, source_);
        return matrices_among(with_shapes(std::move(parts), source_), source_);
    }

private:
    void leave_out_comment(std::string_view comment) {
        // In Python this takes remainders.
        const char* const start = comment.data();
        const bool ends_a_line = start > text_->data() + 1 && start[-1] != '\n' && start[-2] != ';';
        const bool is_modulus = ends_a_line && comment.starts_with('%') &&
                                parse_count(trimmed(comment.substr(1, comment.find(';') - 1)));
        leave_out(comment, is_modulus ? Remark::title : Remark::comment, 0, source_, account_);
    }

    void take_statement(std::span<const Statement>& rest) {
        const Statement& statement = rest[0];
        interpreter_.enter(statement, lines_.line_of(statement.whole()));
        std::string_view value = statement.value;
        const std::string_view prose = statement.has_literal ? take_prose(value) : std::string_view();
        if (bindings_.binds(statement)) {
            interpreter_.forget(statement.target);
        } else if (interpreter_.stands_alone(statement, value)) {
            take_matrix(rest);
            return bindings_.hide_names(statement);
        } else {
            const Interpreter::Outcome outcome = interpreter_.run(statement, value);
            bindings_.hide_names(statement);
            if (outcome == Interpreter::Outcome::evaluated) {
                if (is_prose(statement.target))
                    leave_out(statement.target, Remark::title, order_, source_, account_);
                leave_out(prose, Remark::title, order_, source_, account_);
            } else {
                leave_out_statement(statement, outcome == Interpreter::Outcome::doubtful,
                                    rest.size() > 1 && rest[1].target.empty() &&
                                        interpreter_.stands_alone(rest[1], rest[1].value));
            }
        }
        rest = rest.subspan(1);
    }

    void warn_of_unused_field(Part& part, size_t count) const {
        if (bindings_.last_field().empty() || source_.options.field) return;
        const std::vector<Scope::Binding> used = bindings_.used_by(part.bytes, count == SIZE_MAX ? 0 : count);
        if (std::ranges::all_of(used, [](const Scope::Binding& each) { return each.field.empty(); }))
            part.account.warnings.push_back(
                fmt::format("{}:{}: the matrix does not use the field {} of the script; if it is over that, "
                            "say so with --field",
                            source_.name, part.first_line, excerpt(bindings_.last_field())));
    }

    void leave_out_statement(const Statement& statement, bool is_doubtful, bool is_before_unnamed) {
        const std::string_view whole = statement.whole();
        const bool is_assignment =
            !statement.target.empty() && !is_before_unnamed && named_fields(whole).empty();
        if (is_doubtful || (statement.target.empty() && has(".'*/^", whole[0]))) {
            warn(account_, source_, whole,
                 fmt::format("{} is left out, and the matrix is taken as it is written", excerpt(whole)));
        } else if (is_assignment || whole.starts_with("import ") || whole.starts_with("from ")) {
            account_.note("other statements left out");
        } else {
            leave_out(whole, Remark::title, order_, source_, account_);
        }
    }

    void take_matrix(std::span<const Statement>& rest) {
        const Statement& statement = rest[0];
        std::string_view target = rest[0].target;
        std::string_view value = rest[0].value;
        std::string_view name = take_last_name(target);
        // In P, J = Matrix(...).jordan_form(), J is not the matrix.
        if (trimmed(target).ends_with(',')) name = target = {};
        if (!target.empty()) leave_out(target, Remark::title, order_, source_, account_);
        leave_out(take_prose(value), Remark::title, order_, source_, account_);
        size_t count = 1;
        if (is_printed_row(rest[0])) {
            for (size_t rows = 1, order = likely_order(value);
                 count < rest.size() && is_printed_row(rest[count]) && rest[count].target.empty(); ++count) {
                if (is_spacer(rest[count])) {
                    blank_out(*text_, rest[count].value);
                } else if (rows++ >= order && fills_a_matrix(rest.subspan(count))) {
                    break;
                } else {
                    value = spanning(value, rest[count].value);
                }
            }
        }
        rest = rest.subspan(count);
        if (!take_stack(statement, name, value))
            interpreter_.add_written(
                statement, {std::string(name), Format::brackets, text_, value, lines_.line_of(value)});
    }

    /// Whether enough printed rows follow for a matrix of their own.
    static bool fills_a_matrix(std::span<const Statement> rest) {
        const size_t order = likely_order(rest[0].value);
        return order > 1 && order <= rest.size() && std::ranges::all_of(rest.first(order), is_printed_row);
    }

    /// A list of matrices, with nothing around it but NumPy's array().
    bool take_stack(const Statement& statement, std::string_view name, std::string_view value) {
        std::string_view inside = value;
        if ((take(inside, "array(") || take(inside, "np.array(")) && inside.ends_with(')'))
            inside.remove_suffix(1);
        std::string start(inside.substr(0, 64));
        std::erase_if(start, is_space);
        if (!(start.starts_with("[[[") && inside.ends_with(']')) &&
            !(start.starts_with("{{{") && inside.ends_with('}')))
            return false;
        std::vector<std::string_view> members;
        size_t depth = 0;
        for (const char& c : inside.substr(1, inside.size() - 2)) {
            if (has("[{", c) && depth++ == 0) members.emplace_back(&c, 1);
            if (depth == 0 && c != ',' && !is_space(c)) return false;
            if (has("]}", c) && --depth == 0) members.back() = spanning(members.back(), {&c, 1});
        }
        if (depth > 0 || members.size() < 2) return false;
        for (const std::string_view member : members)
            interpreter_.add_written(statement,
                                     {"", Format::brackets, text_, member, lines_.line_of(member)});
        interpreter_.name_stack(name, members.size());
        return true;
    }

    std::shared_ptr<std::string> text_;
    Source source_;
    LineCounter lines_;
    Language language_;
    FieldBindings bindings_;
    Interpreter interpreter_;
    size_t order_ = 0;
    Account account_;
};

}  // namespace

// A table may have brackets in its titles and labels, but most of its numbers stand outside them.
bool is_code(std::string_view text) {
    constexpr size_t sample = 1 << 20;
    constexpr size_t most_statements = 500;
    text = text.substr(0, sample);
    // R prints "[,1]" as the label of a column.
    if (text.find_first_of("([{<") == std::string_view::npos || has(text, "[,1]") || has(text, "\n[1,]  "))
        return false;
    size_t inner = 0;
    size_t outer = 0;
    bool has_literal = false;
    for (const Statement& each : script_of(text, language_of(text), most_statements).statements) {
        const bool is_enclosed = each.has_literal && (each.value.ends_with(']') ||
                                                      each.value.ends_with('}') || each.value.ends_with(')'));
        has_literal = has_literal || each.has_literal ||
                      (each.has_builder && each.outer_numbers <= 2 && !is_prose(each.value));
        inner += each.inner_numbers;
        if (!is_enclosed && ((each.target.empty() && !each.has_builder) || each.outer_numbers > 2))
            outer += each.outer_numbers;
    }
    return has_literal && inner >= outer;
}

Contents split_code(const Part& file, const Source& source) {
    return CodeSplitter(file, source).run();
}

}  // namespace jordan
