// The statements that give a variable a value, or change the one that it has.
#include <fmt/format.h>

#include <algorithm>

#include "jobs/formats/pasted/interpreter.hpp"
#include "jobs/text/strings.hpp"

namespace jordan {

size_t Interpreter::add(std::string_view name, Result result, const Effects& effects) {
    Version version{std::string(name), line_};
    version.inputs = versions_in(effects);
    version.is_in_block = blocks_.is_inside();
    const bool is_new = result.value.origin == Origin::made || result.value.kind <= Value::Kind::formula ||
                        copies_on_assignment(language_);
    version.interest = std::exchange(result.value.interest, Interest::none);
    version.value = std::move(result.value);
    version.account = std::move(result.account);
    std::vector<size_t> shared;
    for (const Mention& mention : effects.mentions) {
        const std::optional<size_t> other = workspace_.find(mention.name);
        if (other && !is_new && !mention.is_measured &&
            (workspace_[*other].is_matrix() || workspace_[*other].value.kind == Value::Kind::word))
            shared.push_back(*other);
    }
    const size_t index = workspace_.add(std::move(version));
    for (const size_t other : shared) workspace_.link(index, other);
    return index;
}

bool Interpreter::asks_about_the_unknown(const Effects& effects) {
    const auto is_matrix = [&](size_t index) { return workspace_[index].is_matrix(); };
    bool is_from_matrix = false;
    for (const Mention& mention : effects.mentions) {
        const std::optional<size_t> index = workspace_.find(mention.name);
        if (!index) continue;
        if (is_matrix(*index) && mention.interest == Interest::asked) return false;
        const Version& own = workspace_[*index];
        // A variable that took the place of a refused matrix needs no second refusal.
        const auto is_other_matrix = [&](size_t input) {
            return is_matrix(input) && workspace_[input].name != own.name;
        };
        is_from_matrix |= is_matrix(*index) || (own.value.kind == Value::Kind::word &&
                                                std::ranges::any_of(own.inputs, is_other_matrix));
    }
    return effects.interest == Interest::asked && is_from_matrix && !blocks_.is_inside();
}

Interpreter::Outcome Interpreter::assign(const Statement& statement, const Target& target,
                                         std::string_view value) {
    const Effects own = effects(value);
    const bool is_from_matrix = has_matrix(own);
    const std::vector<size_t> inputs = versions_in(own);
    Result result = statement.may_go_on
                        ? Result{.fault = "the % after it may take a remainder, or begin a comment"}
                        : evaluate(value);
    if (blocks_.is_inside() && !target.text.empty() && (!statement.has_literal || is_from_matrix) &&
        result.fault.empty())
        result = {.fault = "it may not be run"};
    const bool is_known = result.fault.empty();
    if (!is_known && statement.has_builder && first_fault_.empty())
        first_fault_ = fmt::format("line {}: {}", line_, result.fault);
    const std::optional<size_t> old = workspace_.find(target.name);
    const bool uses_old = old && std::ranges::count(inputs, *old) > 0;
    if (!is_known && !uses_old && !target.detail.empty() && (is_from_matrix || !statement.has_literal))
        return Outcome::passed_over;
    if (!is_known && asks_about_the_unknown(own)) {
        const size_t index = add({}, {}, own);
        workspace_[index].interest = Interest::asked;
        workspace_[index].part = refused_part(
            "", fmt::format("line {} asks about a matrix that cannot be evaluated: {}", line_, result.fault));
    }
    Outcome outcome = is_known ? Outcome::evaluated : pass_over(value);

    // A question about a variable as it is, or the variable alone.
    const Interest interest = result.value.interest;
    const bool is_answer = interest != Interest::none || (!is_known && own.interest != Interest::none);
    if (is_known && result.value.origin == Origin::variable && inputs.size() == 1 &&
        (is_answer || target.text.empty()) &&
        result.account.scope.field == workspace_[inputs[0]].account.scope.field) {
        Interest& known = workspace_[inputs[0]].interest;
        known = std::max(known, interest);
        result = {};
    }
    const bool is_given = statement.has_literal && !is_from_matrix && value != "QQ[]";
    if (is_known && result.value.is_scalar() && !is_answer && !target.text.empty())
        outcome = Outcome::passed_over;
    if (target.text.empty() && result.value.is_scalar() && !is_given)
        return is_from_matrix ? outcome : Outcome::passed_over;

    if (old && workspace_[*old].is_matrix() && (is_answer ? uses_old : !is_known && !is_given)) {
        // A = P J P^-1 may be a line of mathematics.
        if (inputs.empty() && !blocks_.is_inside() && !is_python(language_) && !has(value, '(') &&
            !has(value, '.'))
            return Outcome::doubtful;
        spoil(*old, result.fault);
    }
    const std::string fault = result.fault;
    const bool keeps_name = target.kind == Target::Kind::name && !is_answer;
    const size_t index = add(keeps_name ? target.name : std::string_view(), std::move(result), own);
    Version& version = workspace_[index];
    version.is_given = is_given && (!is_known || !version.value.is_scalar());
    if (version.is_given && !is_known)
        version.part = refused_part(version.name, fmt::format("line {}: {}", line_, fault));
    if (old && keeps_name && is_known && workspace_[*old].is_matrix() && !is_given) {
        workspace_[*old].is_replaced = true;
        version.is_given = workspace_[*old].is_given && !version.value.is_scalar();
    }
    if (!keeps_name) {
        for (const std::string_view name : names_in(target.text, language_)) {
            const size_t other = workspace_.add({std::string(name), line_});
            if (!is_answer) workspace_.link(index, other);
        }
    }
    // Later statements cannot rely on it.
    if (keeps_name && is_known && blocks_.is_inside())
        workspace_.link(index, workspace_.add({version.name, line_}));
    if (version.is_matrix()) last_ = index;
    return version.is_given ? Outcome::evaluated : outcome;
}

/// A matrix that was asked about stays as it was then, and a copy takes its name.
size_t Interpreter::to_change(size_t index) {
    Version& old = workspace_[index];
    if (old.interest == Interest::none) return index;
    Result copy;
    if (workspace_.find(old.name) == index) copy = evaluate(old.name);
    Version next{old.name, line_};
    next.value = std::move(copy.value);
    next.account = old.account;
    next.is_given = true;
    const size_t successor = workspace_.add(std::move(next));
    workspace_.link(index, successor);
    return successor;
}

void Interpreter::set_entry(size_t index, const Target& target, Value entry, MatrixBuilder& builder,
                            const Context& context) {
    const Source& source = builder.source();
    Version& version = workspace_[index];
    const Algebra algebra = algebra_of(version.value);
    if (version.value.is_scalar() || algebra <= Algebra::vector || algebra == Algebra::numpy_narrow)
        source.fail({}, "its entries cannot be set");
    if (version.value.is_list())
        version.value = Value::of(as_matrix(std::exchange(version.value, {}), builder), algebra, target.text);
    std::string_view inside = target.detail.substr(1, target.detail.size() - 2);
    if (language_ == Language::mathematica && inside.starts_with('['))
        inside = inside.substr(1, inside.size() - 2);
    const Values indices = parse_items(inside, builder, &context);
    const bool counts_from_0 = is_python(language_) || algebra >= Algebra::numpy_array;
    if (indices.size() != 2 || indices[1].before != Separator::comma ||
        (!counts_from_0 && algebra == Algebra::matrix && !has(source_.text.substr(0, 2000), ":=")))
        source.fail({}, excerpt(target.text) + " is not known as one entry");
    const Rectangle& matrix = version.value.compound->matrix;
    const auto place = [&](size_t axis, size_t size) -> size_t {
        if (indices[axis].kind != Value::Kind::number)
            source.fail({}, excerpt(indices[axis].text) + " is not an index");
        return source.checked_index(to_string(indices[axis].number), size, counts_from_0 ? 0 : 1);
    };
    entry = as_entry(std::move(entry), builder);
    const auto is_whole = [](const Entry& each) { return each.value.is_integer(); };
    if (algebra >= Algebra::numpy_array &&
        (entry.is_formula() || (!entry.number.is_integer() && std::ranges::all_of(matrix.entries, is_whole))))
        source.fail({}, "the type of the array may round the entry");
    version.changes[{place(0, matrix.rows), place(1, matrix.columns)}] = std::move(entry);
}

Interpreter::Outcome Interpreter::update(const Statement& statement, const Target& target) {
    const std::string_view whole = statement.whole();
    const Effects own = effects(whole);
    for (const size_t each : versions_in(own)) with_value(each);
    const size_t index = to_change(workspace_.find(target.name).value_or(0));
    Result result = attempt(whole, [&](MatrixBuilder& builder, const Context& context) {
        if (blocks_.is_inside() || statement.may_go_on)
            builder.source().fail({}, "it may run any number of times, or go on after the %");
        Value value = whole_value(statement.value, builder, context);
        if (value.interest != Interest::none) return Value{.text = statement.value};
        if (target.kind == Target::Kind::entry) {
            set_entry(index, target, std::move(value), builder, context);
            return Value::of(Rational(), whole);
        }
        Value old = context.value_of(target.name);
        old.text = target.name;
        if ((target.detail == "^" && language_ >= Language::python) ||
            (is_python(language_) && old.is_list()) || (target.detail == "//" && !is_python(language_)))
            return Value{.text = whole};
        return operated(target.detail == "**" ? "^" : target.detail, std::move(old), std::move(value),
                        builder);
    });
    // MATLAB, whose indices are in round brackets, has no aliases.
    if (!target.detail.starts_with('(')) spoil_aliases(index);
    if (!result.fault.empty() || result.value.kind == Value::Kind::word) {
        spoil(index, result.fault);
        return pass_over(statement.value) == Outcome::doubtful ? Outcome::doubtful : Outcome::evaluated;
    }
    Version& version = workspace_[index];
    if (target.kind == Target::Kind::operation) version.value = std::move(result.value);
    version.account.include(result.account);
    version.part.reset();
    version.line = line_;
    for (const size_t input : versions_in(own)) {
        if (input < index) version.inputs.push_back(input);
    }
    if (!version.is_matrix()) return Outcome::passed_over;
    last_ = index;
    return Outcome::evaluated;
}

}  // namespace jordan
