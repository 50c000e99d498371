#include "jobs/formats/pasted/interpreter.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/base/time_limit.hpp"
#include "jobs/syntax/settling.hpp"
#include "jobs/text/strings.hpp"

namespace jordan {

namespace {

/// a, b = symbols('a b'), or R.<a> = QQ[].
bool declares_symbols(std::string_view target, std::string_view value) {
    const std::string_view head = value.substr(0, value.find_first_of("(["));
    if (has(target, ".<"))
        return value.starts_with("QQ[") || value.starts_with("ZZ[") ||
               value.starts_with("PolynomialRing(QQ") || value.starts_with("PolynomialRing(ZZ");
    std::string_view first = trimmed(value.substr(std::min(head.size() + 1, value.size())));
    take(first, "r");
    const bool has_name = first.size() > 1 && has("'\"", first[0]) &&
                          (is_letter(first[1]) || first[1] == '\\' || (first[1] & 0x80) != 0);
    return has_name && value.ends_with(')') && std::ranges::count(value, '(') == 1 &&
           is_among(plain_name(head), "symbols symbol var sym dummy") && !has(target, '[') &&
           target.find('(', 1) == std::string_view::npos;
}

}  // namespace

Interpreter::Interpreter(const Source& source, Language language, const FieldBindings& bindings)
    : source_(source), language_(language), bindings_(bindings), blocks_(source.text, language) {}

Interpreter::Target Interpreter::target_of(const Statement& statement) const {
    using Kind = Target::Kind;
    const std::string_view text = statement.target;
    if (text.empty()) return {};
    std::string_view rest = text;
    const std::string_view name =
        take_while(rest, [&](char c) { return is_in_name(c) || (c == '.' && language_ == Language::r); });
    rest = trimmed(rest);
    if (rest.empty()) return {Kind::name, name, {}, text};
    const bool is_known = workspace_.find(name).has_value();
    if (is_known && is_one_of(rest, {"+", "-", "*", "/", "^", "**", "@", "%", "//"}))
        return {Kind::operation, name, rest, text};
    // PARI/GP's f(x) = y = x^2.
    if (!name.empty() && !is_known && rest[0] == '(' && has(rest, '=') &&
        trimmed(rest.substr(0, rest.find('='))).ends_with(')') && language_ < Language::python)
        return {Kind::function, name, rest, text};
    if (!name.empty() && !is_known && language_ >= Language::python) {
        if (has("([", rest[0])) return {Kind::several, {}, {}, text};
    } else if (!name.empty() && has("([", rest[0]) && has(")]", rest.back()) &&
               (is_known || rest[0] == '(' || has(rest, '_')))
        return {is_known ? Kind::entry : Kind::function, name, rest, text};
    std::string_view words = text;
    const std::string_view last = take_last_name(words);
    if (!last.empty() && words.ends_with(' ') && !trimmed(words).ends_with(',') && is_prose(text) &&
        !has(words, '='))
        return {Kind::name, last, words, text};
    return {Kind::several, {}, {}, text};
}

Effects Interpreter::effects(std::string_view text) const {
    return effects_of(text, language_, [&](std::string_view name) {
        return workspace_.find(name) || functions_.contains(name);
    });
}

std::vector<size_t> Interpreter::versions_in(const Effects& effects) const {
    std::set<size_t> versions;
    for (const Mention& mention : effects.mentions) {
        if (const std::optional<size_t> index = workspace_.find(mention.name)) versions.insert(*index);
    }
    return {versions.begin(), versions.end()};
}

bool Interpreter::has_matrix(const Effects& effects) {
    return std::ranges::any_of(versions_in(effects),
                               [&](size_t index) { return workspace_[index].is_matrix(); });
}

bool Interpreter::stands_alone(const Statement& statement, std::string_view value) const {
    if (!statement.has_literal || value == "QQ[]") return false;
    const Target target = target_of(statement);
    if (target.kind == Target::Kind::operation || target.kind == Target::Kind::entry) return false;
    const bool is_plain = target.kind == Target::Kind::name ||
                          (keyword_.empty() && target.text.find_first_of(".[(", 1) == std::string_view::npos);
    if (const Effects left = is_plain ? Effects() : effects(target.text);
        !left.mentions.empty() || left.may_change_any)
        return false;
    const Effects own = effects(value);
    // These signs need the language, which the whole script shows better.
    const bool needs_language =
        language_ != Language::unknown && language_of(value) != language_ &&
        (own.builds_a_matrix || (has_remainder_sign(language_) && has(value, '%')) ||
         (is_python(language_) && has(value, "//")) || (language_ >= Language::python && has(value, '^')) ||
         (language_ == Language::r && !has(value, "c(")));
    return own.mentions.empty() && !needs_language;
}

void Interpreter::add_written(const Statement& statement, Part part) {
    const Target target = target_of(statement);
    Version version{part.name, line_};
    version.unread = blocks_.is_inside() || statement.may_go_on ? std::string_view() : part.bytes;
    version.part = std::move(part);
    version.bindings = bindings_.count();
    version.is_given = true;
    version.is_in_block = blocks_.is_inside();
    // As in A = B = [...].
    const std::vector<std::string_view> others = target.kind == Target::Kind::several
                                                     ? names_in(target.text, language_)
                                                     : std::vector<std::string_view>();
    const std::string name = version.name;
    for (const std::string_view other : others) {
        if (const std::optional<size_t> old = workspace_.find(other); old && other != name) spoil(*old);
    }
    const size_t index = workspace_.add(std::move(version));
    for (const std::string_view other : others) {
        if (other != name && (!is_prose(target.text) || workspace_.find(other)))
            workspace_.link(index, workspace_.add({std::string(other), line_}));
    }
}

void Interpreter::name_stack(std::string_view name, size_t count) {
    const size_t stack = workspace_.add({std::string(name), line_});
    for (size_t i = stack; count > 0;) {
        if (!workspace_[--i].is_given) continue;
        workspace_.link(stack, i);
        --count;
    }
}

void Interpreter::forget(std::string_view names) {
    for (const std::string_view name : names_in(names, language_)) workspace_.forget(name);
}

Interpreter::Result Interpreter::attempt(std::string_view text,
                                         const std::function<Value(MatrixBuilder&, const Context&)>& work) {
    ReadOptions options = source_.options;
    options.scope.bindings = bindings_.used_by(text, bindings_.count());
    // A failure is told without its place, which the refusal gives.
    const std::string nowhere;
    const Source source{nowhere, {}, options};
    MatrixBuilder builder(source, charged_bits_);
    builder.takes_names = true;
    const Context context{
        language_, [&](std::string_view name) { return workspace_.find(name) || functions_.contains(name); },
        [&](std::string_view name) -> Value {
            const std::optional<size_t> index = workspace_.find(name);
            // In a loop it may have another value each time.
            if (!index || blocks_.is_inside()) return {};
            Version& version = workspace_[*index];
            settle_changes(version, name, builder);
            if (!version.account.scope.field.empty())
                state_field(builder.account(), version.account.scope.field, source, name);
            for (const std::string& warning : version.account.warnings) {
                if (std::ranges::count(builder.account().warnings, warning) == 0 &&
                    builder.account().warnings.size() < 8)
                    builder.account().warnings.push_back(warning);
            }
            Value value = charged_copy(version.value, builder);
            value.origin = Origin::variable;
            return value;
        }};
    Result result;
    try {
        TimeLimit::run(options.timeout, "its evaluation ran past the time limit",
                       [&] { result.value = work(builder, context); });
        if (result.value.kind == Value::Kind::word)
            result.fault = excerpt(result.value.text) + " cannot be evaluated";
    } catch (const Failure& failure) {
        if (failure.kind() != ErrorKind::input && failure.kind() != ErrorKind::limit &&
            failure.kind() != ErrorKind::timeout)
            throw;
        result.fault = failure.what();
    }
    charged_bits_ = builder.charged_bits();
    result.account = std::move(builder.account());
    for (std::string& warning : result.account.warnings) {
        if (warning.starts_with(": ")) warning = fmt::format("{}:{}{}", source_.name, line_, warning);
    }
    return result;
}

Version& Interpreter::with_value(size_t index) {
    Version& version = workspace_[index];
    if (const std::string_view text = std::exchange(version.unread, {}); !text.empty()) {
        const size_t line = std::exchange(line_, version.line);
        const bool is_rebound =
            bindings_.used_by(text, version.bindings) != bindings_.used_by(text, bindings_.count());
        Result result = attempt(text, [&](MatrixBuilder& builder, const Context&) {
            const Context alone{language_, [](std::string_view) { return false; }, {}};
            return parse_value(text, builder, &alone);
        });
        line_ = line;
        if (result.value.interest == Interest::none && !is_rebound) version.value = std::move(result.value);
        version.account = std::move(result.account);
    }
    return version;
}

Value Interpreter::whole_value(std::string_view text, MatrixBuilder& builder, const Context& context) const {
    Value value = parse_value(text, builder, &context);
    const Effects own = effects(text);
    const bool hides_a_change =
        own.assigns ||
        (context.has_unknown_call && (own.may_change || own.may_change_any || calls_own_function(own)));
    const bool is_alone = own.mentions.empty() && !own.may_change_any;
    return hides_a_change && !is_alone ? Value{.text = text} : std::move(value);
}

bool Interpreter::calls_own_function(const Effects& effects) const {
    return std::ranges::any_of(effects.mentions,
                               [&](const Mention& each) { return functions_.contains(each.name); });
}

Interpreter::Result Interpreter::evaluate(std::string_view text) {
    for (const size_t index : versions_in(effects(text))) with_value(index);
    return attempt(text, [&](MatrixBuilder& builder, const Context& context) {
        Value value = whole_value(text, builder, context);
        if (value.kind == Value::Kind::string) return Value{.text = text};
        // Blocks are put together once, and a fault in the rows shows here.
        if (value.is_list() && value.origin != Origin::variable && algebra_of(value) == Algebra::semicolons) {
            const auto [interest, origin] = std::pair(value.interest, value.origin);
            value = Value::of(as_matrix(std::move(value), builder), Algebra::semicolons, text);
            value.interest = interest;
            value.origin = origin;
        }
        return value;
    });
}

Interpreter::Outcome Interpreter::run(const Statement& statement, std::string_view value) {
    const std::string_view whole = statement.whole();
    const Target target = target_of(statement);
    if (is_one_of(keyword_, {"clear", "syms", "import", "from"})) {
        forget(whole);
        return Outcome::passed_over;
    }
    if (keyword_.empty() && (declares_symbols(statement.target, value) || whole.starts_with("@variables ") ||
                             whole.starts_with("@syms "))) {
        forget(statement.target.empty() ? whole : statement.target);
        return Outcome::passed_over;
    }
    if (!keyword_.empty()) {
        // The variable of a loop takes values, which may be the rows of a matrix.
        const Effects own = effects(whole);
        const Outcome outcome = pass_over(whole, is_one_of(keyword_, {"del", "global", "local", "nonlocal"}));
        if (is_one_of(keyword_, {"for", "with"})) {
            const std::string_view head = whole.substr(0, std::min(whole.find(" in "), whole.find('=')));
            for (const std::string_view name : names_in(head.substr(keyword_.size()), language_))
                add(name, {}, own);
        }
        return outcome;
    }
    switch (target.kind) {
        case Target::Kind::operation:
        case Target::Kind::entry: return update(statement, target);
        case Target::Kind::function: return pass_over(whole, true);
        case Target::Kind::none:
            if (is_prose(whole) && !statement.has_literal) return Outcome::passed_over;
            break;
        case Target::Kind::several:
            if (is_prose(whole) && !statement.has_literal) return Outcome::passed_over;
            // Anything but a list of names changes what it mentions.
            if (target.text.find_first_of(".+-*/^%@&|<$=", 1) != std::string_view::npos ||
                target.text.find_first_of("([", 1) != std::string_view::npos)
                return pass_over(whole, true);
            if (effects(value).interest == Interest::none) pass_over(target.text, true);
            break;
        default: break;
    }
    return statement.names_the_imaginary_unit() ? Outcome::passed_over : assign(statement, target, value);
}

}  // namespace jordan
