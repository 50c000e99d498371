// The matrices that a script writes out. Every other statement must be one that cannot bear on them.
#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "jobs/formats/parts/parts.hpp"
#include "jobs/formats/parts/readers.hpp"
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
    return value.starts_with('[') && value.find_first_of("[];\n", 1) == value.size() - 1;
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
          lines_(source_) {}

    Contents run() && {
        const Script script = script_of(*text_);
        for (const std::string_view comment : script.comments) leave_out_comment(comment);
        for (const std::string_view comment : script.comments) blank_out(*text_, comment);
        const auto first = std::ranges::find_if(script.statements, &Statement::has_literal);
        if (first == script.statements.end()) return listed({{"", Format::brackets, text_, *text_}});
        order_ = likely_order(first->value);
        for (std::span<const Statement> rest = script.statements; !rest.empty();) {
            const bool writes_a_matrix = rest[0].has_literal && rest[0].value != "QQ[]";
            if (binds_a_field(rest[0])) {
                rest = rest.subspan(1);
                continue;
            }
            hide_names(rest[0]);
            if (changes_a_known_matrix(rest[0]) || !writes_a_matrix) {
                leave_out_statement(rest[0],
                                    rest.size() > 1 && rest[1].has_literal && rest[1].target.empty());
                rest = rest.subspan(1);
            } else {
                take_matrix(rest);
            }
        }
        for (Part& part : parts_) warn_of_unused_field(part);
        share(account_, parts_, source_);
        return matrices_among(with_shapes(std::move(parts_), source_), source_);
    }

private:
    void leave_out_comment(std::string_view comment) {
        // In Python this takes remainders.
        const char* const start = comment.data();
        const bool ends_a_line = start > text_->data() + 1 && start[-1] != '\n' && start[-2] != ';';
        const bool is_modulus =
            ends_a_line && comment.starts_with('%') && parse_count(trimmed(comment.substr(1)));
        leave_out(comment, is_modulus ? Remark::title : Remark::comment, 0, source_, account_);
    }

    /// As in A = A/4, A[0, 1] = 5 and A *= 2.
    bool changes_a_known_matrix(const Statement& statement) {
        std::string_view target = statement.target;
        const auto known = places_.find(take_while(target, is_in_name));
        if (known == places_.end()) return false;
        target = trimmed(target);
        if (target.empty() ? statement.has_literal || !mentions_a_matrix(statement.value)
                           : !has("[(*/+-^%.", target[0]))
            return false;
        Part& part = parts_[known->second];
        part = refused_part(
            part.name, fmt::format("line {} changes {} after it is written out; write the result out instead",
                                   lines_.line_of(statement.target), excerpt(part.name)));
        return true;
    }

    /// Whether it computes with a matrix, and does not just ask what we answer.
    bool mentions_a_matrix(std::string_view text) const {
        bool is_computed = false;
        for (char before = ' '; !text.empty();) {
            if (const std::string_view signs = take_while(text, [](char c) { return !is_in_name(c); });
                !signs.empty())
                before = trimmed(signs).empty() ? ' ' : trimmed(signs).back();
            const std::string_view name = take_while(text, is_in_name);
            if (is_question(lowercase(name))) return false;
            const std::string_view after = trimmed(text.substr(0, 8));
            is_computed =
                is_computed ||
                (places_.contains(name) &&
                 (has("(*/+-[", before) || (!after.empty() && has(".'([*/^+-~", after[0]) && after != ".")));
        }
        return is_computed;
    }

    /// As in F = GF(7), K.<a> = GF(9) and a = K.gen(). False for any other statement.
    bool binds_a_field(const Statement& statement) {
        std::vector<Scope::Binding>& bindings = account_.scope.bindings;
        std::string_view target = statement.target;
        std::string_view value = statement.value;
        const std::string name(take_while(target, is_in_name));
        if (name.empty()) return false;
        if (const Scope::Binding* const owner = account_.scope.binding_of(take_while(value, is_in_name));
            owner != nullptr && !owner->field.empty() && target.empty() &&
            is_one_of(value, {".gen()", ".0", ".1"})) {
            bindings.push_back({name, owner->field, true});
            return true;
        }
        take(target, ".");
        const bool has_generator = target.starts_with('<') && target.ends_with('>');
        if (!looks_like_a_field(statement.value) || !(has_generator || target.empty())) return false;
        const std::string field(statement.value);
        bindings.push_back({name, field});
        if (has_generator)
            bindings.push_back({std::string(trimmed(target.substr(1, target.size() - 2))), field, true});
        return true;
    }

    /// After i = 3, an entry i is no imaginary unit.
    void hide_names(const Statement& statement) {
        if (is_one_of(statement.value, {"sqrt(-1)", "1i", "1j", "I", "im"})) return;
        for (std::string_view rest = statement.target; !rest.empty();) {
            take_while(rest, [](char c) { return !is_in_name(c); });
            const std::string_view name = take_while(rest, is_in_name);
            const Scope::Binding* const known = account_.scope.binding_of(name);
            if (known == nullptr
                    ? is_one_of(name, {"i", "j", "I", "im", "z", "pi"}) || name.starts_with("zeta")
                    : !known->field.empty())
                account_.scope.bindings.push_back({std::string(name)});
        }
    }

    void warn_of_unused_field(Part& part) const {
        std::string unused;
        for (const Scope::Binding& binding : account_.scope.bindings) {
            if (binding.field.empty()) continue;
            unused = binding.field;
            for (std::string_view rest = part.bytes; !rest.empty();) {
                take_while(rest, [](char c) { return !is_in_name(c) || is_digit(c); });
                if (take_while(rest, is_in_name) == binding.name) return;
            }
        }
        if (!unused.empty() && !source_.options.field)
            warn(part.account, source_, part.bytes,
                 fmt::format("the matrix does not use the field {} of the script; if it is over that, say so "
                             "with --field",
                             excerpt(unused)));
    }

    void leave_out_statement(const Statement& statement, bool is_before_unnamed) {
        const std::string_view whole =
            statement.target.empty() ? statement.value : spanning(statement.target, statement.value);
        const bool is_assignment =
            !statement.target.empty() && !is_before_unnamed && named_fields(whole).empty();
        if (mentions_a_matrix(statement.value) || (statement.target.empty() && has(".'*/^", whole[0]))) {
            warn(account_, source_, whole,
                 fmt::format("{} is left out, and the matrix is taken as it is written", excerpt(whole)));
        } else if (is_assignment || whole.starts_with("import ") || whole.starts_with("from ")) {
            account_.note("other statements left out");
        } else {
            leave_out(whole, Remark::title, order_, source_, account_);
        }
    }

    void take_matrix(std::span<const Statement>& rest) {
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
        if (!name.empty()) places_[name] = parts_.size();
        if (!take_stack(value))
            parts_.push_back({std::string(name), Format::brackets, text_, value, lines_.line_of(value)});
    }

    /// Whether enough printed rows follow for a matrix of their own.
    static bool fills_a_matrix(std::span<const Statement> rest) {
        const size_t order = likely_order(rest[0].value);
        return order > 1 && order <= rest.size() && std::ranges::all_of(rest.first(order), is_printed_row);
    }

    /// A list of matrices, with nothing around it but NumPy's array().
    bool take_stack(std::string_view value) {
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
            parts_.push_back({"", Format::brackets, text_, member, lines_.line_of(member)});
        return true;
    }

    std::shared_ptr<std::string> text_;
    Source source_;
    LineCounter lines_;
    size_t order_ = 0;
    std::vector<Part> parts_;
    /// Of each name's latest part.
    std::map<std::string_view, size_t> places_;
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
    for (const Statement& each : script_of(text, most_statements).statements) {
        const bool is_enclosed = each.has_literal && (each.value.ends_with(']') ||
                                                      each.value.ends_with('}') || each.value.ends_with(')'));
        has_literal = has_literal || each.has_literal;
        inner += each.inner_numbers;
        if (!is_enclosed && (each.target.empty() || each.outer_numbers > 2)) outer += each.outer_numbers;
    }
    return has_literal && inner >= outer;
}

Contents split_code(const Part& file, const Source& source) {
    return CodeSplitter(file, source).run();
}

}  // namespace jordan
