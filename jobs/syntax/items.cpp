// The grammar of value.hpp, evaluated as it is read.
#include <fmt/format.h>

#include "jobs/syntax/algebra.hpp"
#include "jobs/syntax/linear_entries.hpp"
#include "jobs/syntax/parameters.hpp"
#include "jobs/syntax/value.hpp"
#include "jobs/text/unicode.hpp"

namespace jordan {
namespace {

constexpr std::string_view openers = "([{<";
constexpr std::string_view closers = ")]}>";

class Parser {
public:
    Parser(std::string_view text, MatrixBuilder& builder, const Context* context, bool is_polynomial = false)
        : builder_(builder),
          source_(builder.source()),
          context_(context),
          whole_(text),
          rest_(text),
          is_polynomial_(is_polynomial),
          spaces_multiply_(is_polynomial ||
                           (has(text, '{') && has(text, ',') &&
                            (has(text, "Sqrt[") || has(text, " I") || has(text, "I (") ||
                             (text.starts_with("{{") && std::ranges::any_of(text, is_letter))))) {}

    /// Up to the closing bracket, which is left, or the end.
    Values items() {
        Values values;
        for (;;) {
            const Separator before = separator(values.empty());
            if (rest_.empty() || has(closers, rest_[0])) return values;
            values.push_back(item());
            values.back().before = before;
        }
    }

    void finish() const {
        if (!rest_.empty()) source_.fail(rest_, fmt::format("the bracket '{}' closes nothing", rest_[0]));
    }

    bool builds_matrices = true;

private:
    static bool is_blank(char c) { return c != '\n' && is_space(c); }
    char peek(size_t ahead = 0) const { return ahead < rest_.size() ? rest_[ahead] : '\0'; }
    std::string_view since(std::string_view start) const { return trimmed({start.data(), rest_.data()}); }

    Language language() {
        if (!language_) language_ = context_ != nullptr ? context_->language : language_of(whole_);
        return language_.value_or(Language::unknown);
    }
    bool is_variable(std::string_view name) const {
        return context_ != nullptr && context_->is_variable(name);
    }

    void require_no_answer(const Value& operand) const {
        if (operand.interest != Interest::none)
            source_.fail(operand.text, fmt::format("what {} gives is computed with; write the matrix out",
                                                   excerpt(operand.text)));
    }

    Value apply(std::string_view sign, Value left, Value right) {
        require_no_answer(left);
        require_no_answer(right);
        // Python repeats a list.
        const Value& list = left.is_list() ? left : right;
        if (sign == "*" && list.bracket == '[' && list.algebra == Algebra::lists &&
            (left.kind == Value::Kind::number || right.kind == Value::Kind::number) &&
            (list.items().size() == 1 ? algebra_of(list) == Algebra::vector : is_python(language())))
            source_.fail(list.text, "a number times a list repeats it in Python; write the matrix out");
        return operated(sign, std::move(left), std::move(right), builder_);
    }

    /// MATLAB's dots at the end of a line join it to the next.
    size_t skip_blanks() {
        size_t count = take_while(rest_, is_blank).size();
        for (std::string_view after = rest_;
             take(after, "...") && (take_while(after, is_blank), take(after, "\n")); rest_ = after)
            count += 1 + take_while(after, is_blank).size();
        return count;
    }

    Separator separator(bool is_first) {
        Separator found = is_first ? Separator::start : Separator::none;
        for (;; rest_.remove_prefix(1)) {
            if (skip_blanks() > 0 && found == Separator::none) found = Separator::space;
            Separator next = Separator::line;
            switch (peek()) {
                case '\n': break;
                case ',': next = Separator::comma; break;
                case ';': next = peek(1) == ';' ? Separator::two_semicolons : Separator::semicolon; break;
                case '|': next = Separator::bar; break;
                case '=': next = Separator::equals; break;
                case ':': next = Separator::colon; break;
                default: return found;
            }
            if (next == Separator::comma && (found == Separator::comma || found == Separator::start))
                source_.fail(rest_, "an entry is missing before a comma");
            if (found != Separator::start) found = std::max(found, next);
        }
    }

    /// Takes the first of these operators that comes next on the line, and the space after it.
    std::string_view take_operator(std::initializer_list<std::string_view> choices) {
        const std::string_view start = rest_;
        const size_t space_before = skip_blanks();
        for (const std::string_view choice : choices) {
            if (!take(rest_, choice)) continue;
            const size_t space_after = take_while(rest_, is_space).size();
            if (!has("+-", choice[0]) || space_before <= space_after || is_polynomial_) return choice;
            break;
        }
        rest_ = start;
        return {};
    }

    Value item() {
        // Most items are short integers.
        if (const size_t end = rest_.find_first_not_of("0123456789", 1);
            end != std::string_view::npos && has(",;]}", rest_[end])) {
            if (const std::string_view word = rest_.substr(0, end); parse_short_integer(word)) {
                rest_.remove_prefix(end);
                return Value::of(builder_.number(word), word);
            }
        }
        if (std::optional<Value> linear = is_polynomial_ || !source_.options.parameters.is_empty()
                                              ? std::nullopt
                                              : take_linear(rest_, context_, builder_))
            return std::move(*linear);
        Value sum = product();
        if (is_padded_complex(sum)) skip_blanks();
        for (std::string_view sign; !(sign = take_operator({"+", "-"})).empty();)
            sum = apply(sign, std::move(sum), product());
        return sum;
    }

    /// NumPy aligns its complex numbers, as in [[1.5+2.j 0. +1.j]].
    bool is_padded_complex(const Value& left) const {
        if (depth_ < 2 || left.kind != Value::Kind::number || !has(left.text, '.')) return false;
        std::string_view after = rest_;
        take_while(after, is_blank);
        return (take(after, "+") || take(after, "-")) && has(take_unsigned(after), '.') &&
               after.starts_with('j');
    }

    static std::string_view take_name(std::string_view& text) {
        const std::string_view start = text;
        take(text, "%");
        if (std::string_view after = text;
            take(after, "\\") &&
            name_of_command(take_while(after, [](char c) { return is_letter(c) && c != '_'; })))
            text.remove_prefix(1);
        // Mathematica's \[Gamma].
        if (const size_t close = text.substr(0, 24).find(']');
            text.starts_with("\\[") && close != std::string_view::npos)
            text.remove_prefix(close + 1);
        while (!text.empty() && (is_in_name(text[0]) || text[0] == '.') && !text.starts_with("√") &&
               !text.starts_with(".*"))
            text.remove_prefix(1);
        return {start.data(), text.data()};
    }

    /// Whether the text begins with what may follow another factor without a sign.
    bool begins_a_factor(std::string_view text) const {
        if (text.starts_with('(') || text.starts_with("√")) return true;
        if (text.empty() || !(is_in_name(text[0]) || text.starts_with("\\[")) || is_digit(text[0]))
            return false;
        const std::string_view name = take_name(text);
        return is_polynomial_ || is_one_of(name, {"sqrt", "Sqrt"}) || irrational_named(name, builder_) ||
               may_be_parameter(name);
    }

    bool may_be_parameter(std::string_view name) const {
        const GivenParameters& given = source_.options.parameters;
        const std::optional<std::string> own =
            builder_.takes_names || !given.is_empty() ? parameter_name(name) : std::nullopt;
        return own && (builder_.takes_names || given.has(*own));
    }

    bool is_before_factor(const Value& left) {
        if (left.kind > Value::Kind::formula && !left.is_free_name) return false;
        std::string_view after = rest_;
        const bool is_apart = !take_while(after, is_blank).empty();
        if (is_apart && !(spaces_multiply_ && (is_polynomial_ || depth_ > 1))) return false;
        if (!begins_a_factor(after) &&
            !(is_apart && left.kind != Value::Kind::number && !after.empty() && is_digit(after[0])))
            return false;
        rest_ = after;
        return true;
    }

    Value times_next_factor(Value left, bool is_after_slash) {
        const bool follows_digit = is_digit(rest_.data()[-1]) || rest_.data()[-1] == '.';
        left = as_parameter(std::move(left), builder_);
        Value right = as_parameter(signed_power(), builder_);
        const std::string_view text = spanning(left.text, right.text);
        if (!is_polynomial_ && follows_digit && right.is_formula()) {
            const bool is_imaginary_power =
                has("ij", right.text[0]) && right.text.find_first_of("^*") != std::string_view::npos;
            const std::string_view before =
                left.text.substr(0, left.text.find_last_not_of("0123456789.") + 1);
            if (is_after_slash || is_imaginary_power || before.ends_with('^') || before.ends_with("**") ||
                before.ends_with("√"))
                source_.fail(text,
                             fmt::format("systems differ on {}; put brackets or a * in", excerpt(text)));
        }
        // 2(1/2) could be a mixed number.
        if (!right.is_scalar() || (!spaces_multiply_ && !left.is_formula() && !right.is_formula()))
            return {.text = text};
        // The j of 2j is no bare j.
        right.text = text;
        return combined('*', std::move(left), std::move(right), builder_);
    }

    /// The dot of Mathematica, Maple and Maxima.
    bool take_dot(const Value& left) {
        std::string_view after = rest_;
        take_while(after, is_blank);
        if (left.is_scalar() || !take(after, ".") || after.empty() || has("*/^'.", after[0]) ||
            is_digit(after[0]))
            return false;
        take_while(rest_ = after, is_space);
        return true;
    }

    Value tight_product() {
        for (Value left = signed_power();;) {
            const std::string_view sign = take_dot(left) ? "." : take_operator({"%*%", "%%"});
            if (sign.empty()) return left;
            left = apply(sign == "%%" ? "%" : "@", std::move(left), signed_power());
        }
    }

    /// Python rounds down, and Julia makes a fraction.
    Value doubly_divided(Value left, Value right) {
        if (is_python(language()) || left.algebra >= Algebra::numpy_array)
            return apply("//", std::move(left), std::move(right));
        Value quotient = apply("/", std::move(left), std::move(right));
        if (quotient.kind == Value::Kind::number && !quotient.number.is_integer() &&
            has(whole_.substr(0, 40), "ix([["))
            builder_.warn(
                quotient.text,
                excerpt(quotient.text) + " is taken as a fraction, as in Julia; Python would round it down");
        return quotient;
    }

    Value product() {
        Value left = tight_product();
        for (bool is_after_slash = false;;) {
            if (is_before_factor(left)) {
                left = times_next_factor(std::move(left), is_after_slash);
                continue;
            }
            std::string_view sign = take_operator({"//", "/", "./", "*", ".*", "×", "·", "⋅", "@"});
            if (sign.empty() && trimmed(rest_.substr(0, 8)).starts_with('%') &&
                has_remainder_sign(language()))
                sign = take_operator({"%"});
            if (sign.empty() && !is_scalar_before_matrix(left)) return left;
            Value right = tight_product();
            // Mathematica's matrix // MatrixForm.
            if (sign == "//" && right.kind == Value::Kind::word &&
                interest_of(plain_name(right.text)) != Interest::none) {
                left.interest = std::max(left.interest, interest_of(plain_name(right.text)));
                continue;
            }
            is_after_slash = sign.ends_with('/');
            left = sign == "//" ? doubly_divided(std::move(left), std::move(right))
                                : apply(sign.empty() || !is_ascii(sign) ? "*" : sign, std::move(left),
                                        std::move(right));
        }
    }

    /// Outside all brackets, a scalar needs no sign before a matrix.
    bool is_scalar_before_matrix(const Value& left) {
        std::string_view after = rest_;
        take_while(after, is_blank);
        if (depth_ > 0 || left.kind > Value::Kind::formula ||
            !(after.starts_with('[') || after.starts_with('{')))
            return false;
        rest_ = after;
        return true;
    }

    bool take_signs() {
        bool is_negative = false;
        while (peek() == '-' || peek() == '+') {
            is_negative = is_negative != (peek() == '-');
            rest_.remove_prefix(1);
            skip_blanks();
        }
        return is_negative;
    }

    Value signed_power() {
        const std::string_view start = rest_;
        const bool is_negative = take_signs();
        Value base = postfix();
        if (const std::string_view mark = take_operator({"^", "**", ".^"}); !mark.empty()) {
            const std::string_view sign = rest_;
            const bool is_reciprocal = take_signs();
            Value exponent = postfix();
            if (is_reciprocal) exponent = negated(std::move(exponent), since(sign), builder_);
            const auto is_whole = [](const Value& each) {
                return !each.is_scalar() || (each.kind == Value::Kind::number && each.number.is_integer());
            };
            if (mark == "^" && is_whole(base) && is_whole(exponent) && language() >= Language::python)
                source_.fail(start, "^ is no power in Python; write **");
            base = apply(mark == ".^" ? mark : "^", std::move(base), std::move(exponent));
            if (!take_operator({"^", "**"}).empty())
                source_.fail(start, "systems differ on a power of a power; put brackets in");
        }
        if (is_negative) require_no_answer(base);
        return is_negative ? negated(std::move(base), since(start), builder_) : std::move(base);
    }

    bool is_before_method() {
        if (peek() != '.' || !is_letter(peek(1))) return false;
        std::string_view after = rest_.substr(1);
        const std::string_view name = take_while(after, is_in_name);
        return is_python(language()) || !(is_variable(name) || after.starts_with('['));
    }

    Value postfix() {
        const std::string_view start = rest_;
        Value value = primary();
        for (;;) {
            if (value.kind == Value::Kind::number && peek() == '%' && !is_letter(peek(1)) &&
                !has("%*", peek(1)) && !has_remainder_sign(language())) {
                rest_.remove_prefix(1);
                value =
                    combined('/', std::move(value), Value::of(Rational{100}, rest_.substr(0, 0)), builder_);
                continue;
            }
            if (value.kind == Value::Kind::word && context_ != nullptr &&
                value.text.find_first_of("([") != std::string_view::npos)
                context_->has_unknown_call = true;
            if (value.is_scalar()) return value;
            if (has("'~", peek()) || rest_.starts_with(".'")) require_no_answer(value);
            if (take(rest_, "'")) {
                if (language() == Language::gp)
                    source_.fail(start, "' is a derivative in PARI/GP; the transpose is ~");
                value = adjoint(std::move(value), since(start), builder_);
            } else if (take(rest_, ".'") || take(rest_, "~")) {
                value = transposed(std::move(value), since(start), builder_);
            } else if (is_before_method()) {
                rest_.remove_prefix(1);
                Call call{plain_name(take_while(rest_, is_in_name)), {}, {}, true, language()};
                if (peek() == '(') call.arguments = bracketed();
                if (!call.arguments.empty()) call.arguments[0].before = Separator::comma;
                value.before = Separator::start;
                call.arguments.insert(call.arguments.begin(), std::move(value));
                call.text = since(start);
                value = called(std::move(call), builder_);
            } else {
                return value;
            }
        }
    }

    Values bracketed() {
        const std::string_view opening = rest_;
        if (depth_++ >= source_.options.limits.nesting) {
            source_.fail(
                rest_,
                fmt::format("brackets nest deeper than {}; raise the limit with --max-nesting", depth_ - 1),
                ErrorKind::limit);
        }
        rest_.remove_prefix(1);
        Values values = items();
        if (rest_.empty()) source_.fail(opening, fmt::format("the bracket '{}' is not closed", opening[0]));
        if (rest_[0] != closers[openers.find(opening[0])]) finish();
        rest_.remove_prefix(1);
        --depth_;
        return values;
    }

    Value list() {
        const std::string_view start = rest_;
        Values values = bracketed();
        const std::string_view text = since(start);
        if (start[0] != '(' || values.size() != 1)
            std::ranges::for_each(values, [&](const Value& each) { require_no_answer(each); });
        if (start[0] != '(' || values.size() != 1 || trimmed(text.substr(0, text.size() - 1)).ends_with(','))
            return Value::of(std::move(values), start[0], text);
        if (values[0].kind == Value::Kind::string) values[0] = as_entry(std::move(values[0]), builder_);
        values[0].text = text;
        return std::move(values[0]);
    }

    Value string() {
        const char quote = rest_[0];
        size_t end = 1;
        while (end < rest_.size() && rest_[end] != quote) end += rest_[end] == '\\' ? 2 : 1;
        if (end >= rest_.size()) source_.fail(rest_, "a quote is not closed");
        Value value{.kind = Value::Kind::string, .text = rest_.substr(1, end - 1)};
        rest_.remove_prefix(end + 1);
        return value;
    }

    Value number(std::string_view digits) {
        // R marks its integers with L, and MATLAB's dots may follow at once.
        if (digits.ends_with('.') && rest_.starts_with("..")) {
            digits.remove_suffix(1);
            rest_ = {rest_.data() - 1, rest_.size() + 1};
            return Value::of(builder_.number(digits), digits);
        }
        if (peek() == 'L' && !is_in_name(peek(1))) rest_.remove_prefix(1);
        const bool is_times = rest_.starts_with("×") || rest_.starts_with("·") || rest_.starts_with("⋅");
        if (is_times || (!is_in_name(peek()) && peek() != '.'))
            return Value::of(builder_.number(digits), digits);
        // Such as 0x1F, 1e and 1.5f0 are numbers, or slips.
        std::string_view after = rest_;
        const std::string_view suffix = take_name(after);
        const bool is_of_number =
            is_hexadecimal(spanning(digits, suffix)) ||
            (!suffix.empty() && has("eEdDf", suffix[0]) &&
             (suffix.size() > 1 ? is_digit(suffix[1]) : has("eE", suffix[0])) &&
             !source_.options.parameters.has(suffix) && !irrational_named(suffix, builder_));
        if (begins_a_factor(rest_) && !is_of_number) return Value::of(builder_.number(digits), digits);
        take_while(rest_, [](char c) { return is_in_name(c) || c == '.'; });
        if (is_hexadecimal(since(digits))) return Value::of(builder_.number(since(digits)), since(digits));
        if (peek() == '(') bracketed();
        return {.text = since(digits)};
    }

    /// The variable that the text begins with. R allows dots in its name.
    std::optional<Value> variable() {
        std::string_view after = rest_;
        std::string_view name = take_name(after);
        if (!is_variable(name)) name = name.substr(0, name.find('.'));
        if (!is_variable(name)) return std::nullopt;
        rest_.remove_prefix(name.size());
        if (!has("([{", peek())) {
            Value value = context_->value_of(name);
            value.text = name;
            return value;
        }
        // A part of a matrix is not evaluated.
        bracketed();
        return Value{.text = since(name)};
    }

    Value named() {
        const std::string_view start = rest_;
        if (std::optional<Value> value = context_ != nullptr ? variable() : std::nullopt)
            return std::move(*value);
        const std::string_view name = take_name(rest_);
        if (name.empty())
            source_.fail(start, rest_.empty()
                                    ? "the expression ends too soon"
                                    : excerpt(rest_.substr(0, 1)) + " stands where an entry belongs");
        if (std::optional<Value> given =
                peek() == '[' || is_polynomial_ ? std::nullopt : given_parameter(name, builder_))
            return std::move(*given);
        if (std::optional<Expr> formula = peek() == '[' ? std::nullopt : irrational_named(name, builder_))
            return Value::of(std::move(*formula), name);
        const std::string plain = plain_name(name);
        if (is_polynomial_ && (variable_.empty() ? name.size() == 1 ? !has("EZ", name[0]) : !has("([", peek())
                                                 : name == variable_))
            return Value::of(Expr::name("x"), variable_ = name);
        // Julia's Rational{Int64}[...] and Matrix{Int}(...).
        const bool is_typed =
            (names_a_type(plain) || makes_a_matrix(plain)) && peek() == '{' && is_letter(peek(1));
        if (is_typed) bracketed();
        if (names_a_type(plain) && peek() == '[' &&
            (!is_one_of(plain, {"rational", "complex"}) || is_typed ||
             !has(rest_.substr(0, rest_.find(']')), ',')))
            return list();
        // Oscar's QQ[1 2; 3 4].
        if (is_one_of(name, {"QQ", "ZZ"}) && peek() == '[' && !is_letter(peek(1)) && !has("'\"]", peek(1)))
            return list();
        if (makes_a_matrix(plain) && depth_ == 0) skip_blanks();
        if (!has("([{", peek())) {
            Value value = called({plain, {}, name}, builder_);
            // A script that has given i or pi a value of its own has not made a parameter of it.
            value.is_free_name = value.kind == Value::Kind::word && may_be_parameter(name) &&
                                 (name == "z" || source_.options.scope.binding_of(name) == nullptr);
            return value;
        }
        Values arguments = bracketed();
        if (is_one_of(plain, {"crootof", "complexrootof"})) return indexed_root(since(start), source_);
        if (!builds_matrices && builds_a_matrix(plain) && plain != "mod") return {.text = since(start)};
        // The ring GF(2)[z], which a slash and an ideal follow.
        if (plain == "gf" && peek() == '[') bracketed();
        const bool needs_language = makes_a_matrix(plain) || builds_a_matrix(plain) ||
                                    (!arguments.empty() && !arguments[0].is_scalar());
        return called({plain, std::move(arguments), since(start), false,
                       needs_language ? language() : Language::unknown},
                      builder_);
    }

    Value root() {
        const std::string_view start = rest_;
        take(rest_, "√");
        if (rest_.starts_with("√")) source_.fail(start, "a root of a root needs brackets");
        const bool is_negative = take(rest_, "-");
        Value base = as_parameter(primary(), builder_);
        if (base.kind > Value::Kind::formula) return {.text = since(start)};
        if (is_negative) base = negated(std::move(base), since(start), builder_);
        return raised_formula(std::move(base), {1, 2}, since(start), builder_);
    }

    Value primary() {
        if (rest_.starts_with("√")) return root();
        if (has(openers, peek())) return list();
        if (peek() == '"' || peek() == '\'') return string();
        const std::string_view digits = take_unsigned(rest_);
        return digits.empty() ? named() : number(digits);
    }

    MatrixBuilder& builder_;
    const Source& source_;
    const Context* context_;
    std::string_view whole_;
    std::optional<Language> language_;
    std::string_view rest_;
    size_t depth_ = 0;
    bool is_polynomial_;
    /// As in Mathematica's {{2 I, 3 Sqrt[2]}}.
    bool spaces_multiply_;
    std::string_view variable_;
};

}  // namespace

Values parse_items(std::string_view text, MatrixBuilder& builder, const Context* context) {
    Parser parser(text, builder, context);
    Values values = parser.items();
    parser.finish();
    return values;
}

Values parse_entries(std::string_view text, MatrixBuilder& builder) {
    Parser parser(text, builder, nullptr);
    parser.builds_matrices = false;
    Values values = parser.items();
    parser.finish();
    return values;
}

Value parse_polynomial_item(std::string_view text, MatrixBuilder& builder) {
    Parser parser(text, builder, nullptr, true);
    Values values = parser.items();
    parser.finish();
    if (values.size() != 1 || !values[0].is_scalar())
        builder.source().fail(text, excerpt(text) + " is not one polynomial");
    return std::move(values[0]);
}

}  // namespace jordan
