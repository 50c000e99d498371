#include "jobs/formats/pasted/statements.hpp"

#include "jobs/syntax/value.hpp"

namespace jordan {
namespace {

class StatementScanner {
public:
    StatementScanner(std::string_view text, Language language) : text_(text), language_(language) {}

    Script run(size_t most) && {
        while (at_ < text_.size() && script_.statements.size() < most) step();
        end_statement(at_);
        return std::move(script_);
    }

private:
    std::string_view rest() const { return text_.substr(at_); }
    std::string_view up_to(std::string_view end, size_t from) const {
        const size_t found = text_.find(end, at_ + from);
        return text_.substr(
            at_, found == std::string_view::npos ? found : found + (end == "\n" ? 0 : end.size()) - at_);
    }
    char before() const { return at_ > 0 ? text_[at_ - 1] : '\n'; }
    bool follows_operand() const { return is_in_name(before()) || has(")]}>'.", before()); }

    /// 50% is a number, and Maxima's %i a name.
    bool is_percent_a_comment() {
        const bool is_in_line = last_ != '\n' && last_ != ';';
        if (is_in_line &&
            (has_remainder_sign(language_) || (rest().starts_with("%=") && !rest().starts_with("%=="))))
            return false;
        const std::string_view after = trimmed(up_to("\n", 1).substr(1, 80));
        if (is_digit(before()) &&
            (has_percentages_ || (after.empty() ? open_.empty() : !is_letter(after[0])))) {
            has_percentages_ = true;
            return false;
        }
        const bool is_name = at_ + 1 < text_.size() && is_letter(text_[at_ + 1]) && !is_digit(before());
        return !(is_name && (before() == '^' || (!open_.empty() && last_ != '\n' && last_ != ';')));
    }

    /// Whether the comment reads as the second half of a remainder.
    bool may_be_remainder(std::string_view comment) const {
        if (language_ != Language::unknown || !take(comment, "%") || !(is_in_name(last_) || has(")]", last_)))
            return false;
        comment = trimmed(comment);
        const std::string_view word = take_while(comment, is_in_name);
        comment = trimmed(comment);
        if (word.empty()) return comment.starts_with('(');
        return (is_digit(word[0]) || word.size() == 1) && (comment.empty() || has(";+-*/^%),]", comment[0]));
    }

    std::string_view comment() {
        const std::string_view here = rest();
        if (here.starts_with("%{\n")) return up_to("%}", 2);
        if (here.starts_with("#=") && last_ == '\n' && !is_python(language_) &&
            !has(here.substr(0, 4), "==") && has(here.substr(0, 1 << 16), "=#"))
            return up_to("=#", 2);
        if (last_ == '\n' && open_.empty() && (here.starts_with("\"\"\"") || here.starts_with("'''")) &&
            is_python(language_))
            return up_to(here.substr(0, 3), 3);
        if (here.starts_with("(*") && !here.starts_with("(*)") && !is_python(language_) &&
            at_ < last_comment_end_)
            return up_to("*)", 2);
        if (here.starts_with("/*")) return up_to("*/", 2);
        const bool is_one = (here[0] == '#' &&
                             !is_missing_value(here.substr(0, here.substr(0, 12).find_first_of(",;] \n")))) ||
                            here.starts_with("\\\\") ||
                            (here.starts_with("//") && (last_ == '\n' || last_ == ';' || last_ == ',')) ||
                            (here[0] == '%' && is_percent_a_comment());
        return is_one ? up_to("\n", 1) : std::string_view();
    }

    void end_statement(size_t end) {
        std::string_view value =
            trimmed(text_.substr(start_, std::max(start_, std::min(end, end_)) - start_));
        while (!value.empty() && has(".,:", value.back()) && (current_.has_literal || value.back() == ':'))
            value = trimmed(value.substr(0, value.size() - 1));
        current_.value = value;
        if (!value.empty() || !current_.target.empty()) script_.statements.push_back(current_);
        current_ = {};
        start_ = std::min(end + 1, text_.size());
    }

    /// Though it has a list: as "[P, J]" and "A[[0, 1]] +" are, and "[1 2; 3 4]" and "[1 2; 3 4], B" are not.
    static bool is_a_target(std::string_view left) {
        if (left.empty() || is_in_name(left.back())) return false;
        if (take(left, "["))
            return !has(left, ';') && !trimmed(left).empty() &&
                   (is_letter(trimmed(left).front()) || has("~_*", trimmed(left).front()));
        const std::string_view name = take_while(left, [](char c) { return is_in_name(c) || c == '.'; });
        return !name.empty() && is_letter(name[0]) && !left.empty() && has("[({", left[0]) &&
               !makes_a_matrix(plain_name(name));
    }

    void assign(size_t length) {
        // As in "A = [...], B = [...]".
        if (current_.has_literal && !is_a_target(trimmed(text_.substr(start_, at_ - start_)))) {
            const size_t name_end = text_.find_last_not_of(" \t", at_ - 1) + 1;
            size_t name = name_end;
            while (name > start_ && is_in_name(text_[name - 1])) --name;
            size_t end = text_.find_last_not_of(" \t\n", name - 1) + 1;
            if (text_.substr(0, end).ends_with(" and")) end -= 4;
            end_statement(end);
            start_ = name;
        }
        const std::string_view own = text_.substr(start_, at_ - start_);
        current_ = {trimmed(current_.target.empty() ? own : spanning(current_.target, own))};
        start_ = end_ = at_ += length;
        last_ = '=';
    }

    void open(char bracket) {
        size_t name = at_;
        while (name > 0 && at_ - name < 40 && is_in_name(text_[name - 1])) --name;
        const std::string plain = plain_name(text_.substr(name, at_ - name));
        const std::string_view inside = trimmed(text_.substr(at_ + 1, 40));
        const bool is_typed = bracket == '{' && !inside.empty() && is_letter(inside[0]) && name < at_;
        const bool is_list =
            bracket == '('
                ? plain == "c" || (name == at_ && inside.starts_with('(')) ||
                      (name == at_ &&
                       has(text_.substr(at_, 200).substr(0, text_.substr(at_, 200).find(')')), ';'))
                : !follows_operand() || names_a_type(plain) || before() == '}' ||
                      (is_one_of(plain, {"qq", "zz"}) && !inside.empty() &&
                       (is_digit(inside[0]) || inside[0] == '-')) ||
                      (name < at_ && is_digit(text_[name]));
        if (!is_typed && (is_list || (makes_a_matrix(plain) && !inside.starts_with(':'))) &&
            list_depth_ == 0) {
            current_.has_literal = true;
            list_depth_ = open_.size() + 1;
        }
        current_.has_builder |=
            builds_a_matrix(plain) && !is_one_of(plain, {"mod", "block", "identity", "inverse", "diagonal"});
        open_ += bracket;
    }

    void close() {
        if (open_.size() == list_depth_) list_depth_ = 0;
        if (!open_.empty()) open_.pop_back();
    }

    /// The colon at the end of a line such as Python's "def main():".
    bool ends_a_header() const {
        std::string_view after = rest().substr(1);
        take_while(after, [](char c) { return c == ' ' || c == '\t'; });
        std::string_view start = current_.target.empty() ? text_.substr(start_) : current_.target;
        take_while(start, is_space);
        return is_python(language_) && (after.starts_with('\n') || after.starts_with('#')) &&
               is_among(take_while(start, is_in_name),
                        "def class if elif else for while try except finally with");
    }

    /// Whether the line so far needs the next.
    bool goes_on() const {
        const std::string_view before = text_.substr(0, end_);
        if (before.ends_with("import *") || before.ends_with("import*")) return false;
        return has("=*/+-", last_) || before.ends_with("...");
    }

    /// False if the character is not one that parts statements or their sides.
    bool take_mark(char c) {
        const std::string_view here = rest();
        if (c == ';' || c == '$' || (c == ':' && ends_a_header()) || (c == '\n' && !goes_on())) {
            end_statement(at_++);
            last_ = c;
        } else if (here.starts_with(":=") ||
                   (here.starts_with("<-") && (is_in_name(last_) || has(")]", last_)))) {
            assign(2);
        } else if ((c == '=' && !here.starts_with("==") && !has("=<>!", before())) ||
                   (c == ':' && !current_.has_literal && !is_digit(here.size() > 1 ? here[1] : ' '))) {
            assign(1);
        } else {
            return false;
        }
        return true;
    }

    void step() {
        const char c = text_[at_];
        if (const std::string_view found = has("(/#\\%\"'", c) ? comment() : std::string_view();
            !found.empty()) {
            current_.may_go_on |= may_be_remainder(found);
            script_.comments.push_back(found);
            at_ += found.size();
            return;
        }
        if (open_.empty() && take_mark(c)) return;
        size_t length = 1;
        if (is_digit(c) && !is_in_name(before()) && before() != '.') {
            current_.inner_numbers += list_depth_ > 0 ? 1 : 0;
            current_.outer_numbers += open_.empty() ? 1 : 0;
        } else if (c == '"' || (c == '\'' && !follows_operand())) {
            const std::string_view line = text_.substr(at_, 1 << 16);
            if (const size_t end = line.find_first_of(c == '"' ? "\"\n" : "'\n", 1);
                end != std::string_view::npos && line[end] == c)
                length = end + 1;
            current_.inner_numbers += list_depth_ > 0 ? 1 : 0;
        } else if (has("([{", c) || (c == '<' && has("=(<,|*\n;", last_) &&
                                     trimmed(rest().substr(1, 8)).find_first_of("<-.0123456789") == 0)) {
            open(c);
        } else if (has(")]}", c) || (c == '>' && open_.ends_with('<'))) {
            close();
        }
        at_ += length;
        if (c == '\n' && !open_.empty()) last_ = c;
        if (is_space(c)) return;
        last_ = c;
        end_ = at_;
    }

    std::string_view text_;
    Language language_;
    /// Without an end, a "(*" begins no comment.
    size_t last_comment_end_ = has(text_, "*)") ? text_.rfind("*)") : 0;
    size_t at_ = 0;
    /// Of the value so far, without a comment at its end.
    size_t start_ = 0;
    size_t end_ = 0;
    /// The last character that is no space.
    char last_ = '\n';
    std::string open_;
    /// The depth of the outermost list that is open, or 0.
    size_t list_depth_ = 0;
    bool has_percentages_ = false;
    Statement current_;
    Script script_;
};

}  // namespace

Script script_of(std::string_view text, Language language, size_t most) {
    return StatementScanner(text, language).run(most);
}

}  // namespace jordan
