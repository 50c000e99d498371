#include "jobs/formats/pasted/effects.hpp"

#include <algorithm>

#include "jobs/text/strings.hpp"

namespace jordan {
namespace {

bool opens_a_block(std::string_view word) {
    return is_one_of(word, {"for", "parfor", "while", "if", "switch", "try", "do", "repeat", "with", "begin",
                            "match", "def", "function", "class", "async"});
}

bool continues_a_block(std::string_view word) {
    return is_one_of(word, {"else", "elif", "elseif", "except", "catch", "finally", "case", "otherwise"});
}

bool closes_a_block(std::string_view word) {
    return is_one_of(word,
                     {"end", "endfor", "endif", "endwhile", "endfunction", "endswitch", "od", "fi", "until"});
}

bool is_keyword(std::string_view word) {
    return opens_a_block(word) || continues_a_block(word) || closes_a_block(word) ||
           is_one_of(word, {"del", "global", "local", "nonlocal", "clear", "syms", "import", "from", "load",
                            "return", "assert", "exit", "quit"});
}

/// Their results are new, and their arguments stay as they are.
bool only_measures(std::string_view name) {
    return interest_of(name) != Interest::none ||
           is_among(
               name,
               "det determinant matdet rank matrank matrix_rank matrixrank trace tr norm cond len length "
               "size shape dim dimensions nrow ncol nrows ncols matsize null nullspace null_space matker "
               "kernel right_kernel left_kernel columnspace rref rowreduce echelon_form svd qr lu schur "
               "solve linearsolve pinv poly characteristic_polynomial minimal_polynomial fcp allclose "
               "array_equal isequal equals is_nilpotent is_symmetric str repr format type isinstance "
               "range exp sqrt abs dot matmul inv inverse kron simplify "
               "fullsimplify factor expand evalf n subs eye identity identitymatrix rational fraction "
               "int float");
}

bool is_harmless(std::string_view name) {
    return only_measures(name) || makes_a_matrix(name) || builds_a_matrix(name) ||
           is_one_of(name,
                     {"t", "transpose", "transposedmat", "conjugatetranspose", "reshape", "copy", "tolist",
                      "toarray", "change_ring", "c", "list", "tuple", "vector", "s", "sym", "gf"});
}

class EffectScanner {
public:
    EffectScanner(std::string_view text, Language language,
                  const std::function<bool(std::string_view)>& is_variable)
        : rest_(text), language_(language), is_variable_(is_variable) {}

    Effects run() && {
        while (!rest_.empty()) {
            const char c = rest_[0];
            if (c == '"' || (c == '\'' && !follows_operand())) {
                rest_.remove_prefix(std::min(rest_.find(c, 1), rest_.size() - 1) + 1);
            } else if (is_in_name(c) && !is_digit(c)) {
                name();
                continue;
            } else {
                sign(c);
                rest_.remove_prefix(1);
            }
            if (!is_space(c)) last_ = c;
        }
        return std::move(effects_);
    }

private:
    struct Bracket {
        Interest interest = Interest::none;
        bool is_measured = false;
        /// NumPy's functions write to a further argument.
        size_t commas_left = SIZE_MAX;
    };

    bool follows_operand() const { return is_in_name(last_) || has(")]}'.", last_); }

    /// These pass a copy, unless a sign at the call says otherwise.
    bool passes_copies() const {
        return language_ == Language::matlab || language_ == Language::gp || language_ == Language::r;
    }

    void sign(char c) {
        const char next = rest_.size() > 1 ? rest_[1] : ' ';
        if (has("([{", c)) {
            const bool is_measured = !open_.empty() && open_.back().is_measured;
            open_.push_back(std::exchange(next_, {}));
            open_.back().is_measured |= is_measured;
            // What is called has no name.
            effects_.may_change |= c == '(' && has(")]", last_) && is_python(language_);
        } else if (has(")]}", c) && !open_.empty()) {
            open_.pop_back();
        } else if (c == ',' && !open_.empty()) {
            effects_.may_change |= open_.back().commas_left-- == 0;
        } else if (c == '=') {
            effects_.may_change |=
                next != '=' && !has("=<>!~", last_) && !std::exchange(is_after_key_, false);
        } else {
            effects_.may_change |= (has("+-", c) && next == c) ||
                                   (c == '<' && next == '-' && (follows_operand() || last_ == '<')) ||
                                   (c == '-' && next == '>' && language_ == Language::r) ||
                                   (c == '!' && next == '(') ||
                                   (c == ':' && open_.empty() && !is_python(language_) && !passes_copies()) ||
                                   (has("~&", c) && has("(,", last_));
        }
    }

    void name() {
        const bool is_member = last_ == '.' && is_python(language_);
        const std::string_view word = take_while(
            rest_, [&](char c) { return is_in_name(c) || (c == '.' && language_ == Language::r); });
        std::string_view after = rest_;
        take_while(after, is_space);
        const bool is_key =
            !open_.empty() && has("(,", last_) && after.starts_with('=') && !after.starts_with("==");
        const bool is_own = !is_member && is_variable_(word);
        if (is_key && (!is_own || is_python(language_) || language_ == Language::r)) {
            is_after_key_ = word != "out" && word != "inplace" && !word.starts_with("overwrite");
        } else if (is_own) {
            mention(word, after);
        } else if (after.starts_with('(') || (after.starts_with('[') && language_ == Language::mathematica)) {
            call(lowercase(word));
        }
        is_after_module_ = !is_own && is_one_of(word, {"np", "numpy", "torch", "jnp"});
        last_ = 'a';
    }

    /// By what follows a variable: its indices, and then such as =, :=, += or ++.
    static bool is_assigned(std::string_view after) {
        constexpr size_t longest_indices = 80;
        after = after.substr(0, longest_indices);
        while (after.starts_with('[') && has(after, ']')) {
            after.remove_prefix(after.find(']'));
            take_while(after, [](char c) { return c == ']' || is_space(c); });
        }
        const std::string_view sign = take_while(after, [](char c) { return has("+-*/%\\^:", c); });
        return sign == "++" || sign == "--" || after.starts_with("<-") ||
               (after.starts_with('=') && !after.starts_with("=="));
    }

    void mention(std::string_view word, std::string_view after) {
        Mention own{word, Interest::none, !open_.empty() && open_.back().is_measured};
        if (!open_.empty() && has("([,", last_) && !after.empty() && has(")],", after[0]))
            own.interest = open_.back().interest;
        // It may be a method of a matrix, under another name.
        effects_.may_change |= after.starts_with('(') && is_python(language_);
        effects_.assigns |= is_assigned(after);
        if (take(after, ".")) {
            const std::string member = lowercase(take_while(after, is_in_name));
            own.interest = interest_of(member);
            own.is_measured |= only_measures(member) || is_one_of(member, {"rows", "cols", "ndim", "dtype"});
        }
        effects_.mentions.push_back(own);
    }

    void call(const std::string& name) {
        if (is_keyword(name) && !is_one_of(name, {"for", "while", "load"})) return;
        next_ = {interest_of(name), only_measures(name)};
        if (is_one_of(name, {"dot", "matmul", "exp", "sqrt", "abs", "trace"}) && !passes_copies())
            next_.commas_left =
                is_one_of(name, {"dot", "matmul"}) && (last_ != '.' || is_after_module_) ? 1 : 0;
        effects_.interest = std::max(effects_.interest, next_.interest);
        effects_.builds_a_matrix |= builds_a_matrix(name);
        effects_.may_change |=
            !is_harmless(name) && (!passes_copies() || name.starts_with("for") || name.starts_with("list"));
        effects_.may_change_any |= is_one_of(name, {"eval", "evalc", "evalin", "exec", "execfile", "load",
                                                    "source", "read", "include", "run", "assign", "assignin",
                                                    "globals", "locals", "vars", "toexpression"}) &&
                                   (last_ != '.' || !is_python(language_));
    }

    std::string_view rest_;
    Language language_;
    const std::function<bool(std::string_view)>& is_variable_;
    /// The last character that is no space.
    char last_ = ' ';
    bool is_after_key_ = false;
    bool is_after_module_ = false;
    Bracket next_;
    std::vector<Bracket> open_;
    Effects effects_;
};

}  // namespace

Effects effects_of(std::string_view text, Language language,
                   const std::function<bool(std::string_view)>& is_variable) {
    return EffectScanner(text, language, is_variable).run();
}

std::vector<std::string_view> names_in(std::string_view text, Language language) {
    std::vector<std::string_view> names;
    for (const Mention& each : effects_of(text, language, [](std::string_view) { return true; }).mentions)
        names.push_back(each.name);
    return names;
}

bool is_prose(std::string_view text) {
    const std::string_view first = take_while(text, is_letter);
    if (first.empty() || is_keyword(first)) return false;
    // As in "ready and A.sort()".
    if (std::string_view rest = text; is_one_of(take_word(rest), {"and", "or", "if", "else"}) &&
                                      std::ranges::adjacent_find(rest, [](char a, char b) {
                                          return is_in_name(a) && b == '(';
                                      }) != rest.end())
        return false;
    take(text, ",");
    return !take_while(text, is_space).empty() && !text.empty() && is_letter(text[0]) &&
           (first.size() > 2 || !has(text, '=')) &&
           (text.data()[-2] != ',' || has(trimmed(text.substr(0, text.find_first_of(",="))), ' '));
}

void Blocks::close() {
    functions_ -= open_.back().is_function ? 1 : 0;
    open_.pop_back();
}

void Blocks::define_to_line_end(std::string_view statement) {
    if (is_in_short_function_ || (language_ != Language::gp && language_ != Language::unknown)) return;
    const size_t end = statement.data() + statement.size() - script_.data();
    end_of_short_function_ = script_.data() + std::min(script_.size(), script_.find('\n', end));
}

std::string_view Blocks::enter(std::string_view statement) {
    is_in_short_function_ = end_of_short_function_ != nullptr && statement.data() < end_of_short_function_;
    std::string_view after = statement;
    const std::string_view word = take_while(after, is_in_name);
    std::string_view before(script_.data(), statement.data());
    const size_t indent = before.size() - std::min(before.size(), before.find_last_not_of(" \t") + 1);
    before.remove_suffix(indent);
    const bool begins_a_line = before.empty() || before.ends_with('\n');
    while (is_python(language_) && begins_a_line && !open_.empty() && open_.back().indent >= indent) close();
    after = trimmed(after);
    if (!is_keyword(word) || (after.starts_with('=') && !after.starts_with("=="))) return {};
    has_left_ |= is_one_of(word, {"exit", "quit"}) || (word == "return" && !is_in_function());
    if (closes_a_block(word) && !open_.empty() && !is_python(language_)) close();
    // PARI/GP and R have the body in brackets.
    const bool is_whole = !is_python(language_) && after.starts_with('(') &&
                          (after.ends_with('}') || (after.ends_with(')') && language_ == Language::gp));
    const bool runs_once = is_python(language_) && word == "if" && after.starts_with("__name__");
    if ((opens_a_block(word) || (continues_a_block(word) && is_python(language_))) && !is_whole &&
        !runs_once) {
        open_.push_back({indent, is_one_of(word, {"def", "function", "class", "async"})});
        functions_ += open_.back().is_function ? 1 : 0;
    }
    return word;
}

}  // namespace jordan
