// The matrices that a script comes to.
#include <fmt/format.h>

#include <algorithm>

#include "jobs/formats/pasted/interpreter.hpp"

namespace jordan {
namespace {

/// Of warnings, and of the names in a note.
constexpr size_t most_told = 8;

}  // namespace

void Interpreter::account_for_the_rest(std::span<const size_t> chosen, Account& account) {
    const bool is_asked = std::ranges::any_of(
        chosen, [&](size_t each) { return workspace_[each].interest == Interest::asked; });
    std::vector<bool> is_used(workspace_.size());
    for (size_t i = workspace_.size(); i-- > 0;) {
        const Version& own = workspace_[i];
        const bool counts = is_used[i] || std::ranges::binary_search(chosen, i);
        for (const size_t input : own.inputs) is_used[input] = is_used[input] || counts;
        if (counts || !own.is_matrix() || own.is_replaced) continue;
        account.note(own.name.empty() ? "other statements left out" : excerpt(own.name) + " left out");
        if (source_.options.select.empty() && account.warnings.size() < most_told && !is_asked)
            account.warnings.push_back(
                fmt::format("{}:{}: the matrix that is computed here is left out{}", source_.name, own.line,
                            own.name.empty() ? "" : "; --select takes it by its name"));
    }
}

Part Interpreter::computed_part(Version& version) {
    line_ = version.line;
    std::string text;
    const Result result = attempt({}, [&](MatrixBuilder& builder, const Context&) {
        settle_changes(version, {}, builder);
        text = written_out(as_matrix(std::exchange(version.value, {}), builder));
        return Value::of(Rational(), {});
    });
    Part part = result.fault.empty()
                    ? Part::holding(version.name, Format::brackets, std::move(text))
                    : refused_part(version.name, fmt::format("line {}: {}", version.line, result.fault));
    part.first_line = version.line;
    part.account = std::move(version.account);
    std::string names;
    for (const size_t input : std::span(version.inputs).first(std::min(most_told, version.inputs.size()))) {
        if (const std::string name = excerpt(workspace_[input].name); !has(names, name))
            names += (names.empty() ? " from " : ", ") + name;
    }
    part.account.note(fmt::format("evaluated up to line {}{}", version.line, names));
    return part;
}

std::vector<std::pair<Part, size_t>> Interpreter::finish(Account& account) && {
    const std::string& select = source_.options.select;
    const std::vector<size_t> chosen = workspace_.matrices(select, last_);
    account_for_the_rest(chosen, account);
    // By its name, a variable is selected as it is at the end, where that is known.
    const bool is_end_known = std::ranges::none_of(
        chosen, [&](size_t each) { return workspace_[each].name == select && workspace_[each].is_in_block; });
    std::vector<std::pair<Part, size_t>> parts;
    if (chosen.empty() && !first_fault_.empty()) parts.emplace_back(refused_part("", first_fault_), SIZE_MAX);
    for (const size_t index : chosen) {
        Version& version = workspace_[index];
        Part& part = (version.part ? parts.emplace_back(std::move(*version.part), version.bindings)
                                   : parts.emplace_back(computed_part(version), SIZE_MAX))
                         .first;
        if (version.name == select && is_end_known && workspace_.find(select).value_or(index) != index &&
            part.format != Format::refused)
            part.name.clear();
    }
    return parts;
}

}  // namespace jordan
