#include "jobs/formats/pasted/field_bindings.hpp"

#include <algorithm>
#include <set>

#include "jobs/syntax/field_names.hpp"
#include "jobs/text/strings.hpp"

namespace jordan {

void FieldBindings::bind(Scope::Binding binding) {
    if (!binding.field.empty()) last_field_ = binding.field;
    places_[binding.name].push_back(all_.size());
    all_.push_back(std::move(binding));
}

const Scope::Binding* FieldBindings::latest(std::string_view name, size_t count) const {
    const auto found = places_.find(name);
    if (found == places_.end()) return nullptr;
    const auto beyond = std::ranges::lower_bound(found->second, count);
    return beyond == found->second.begin() ? nullptr : &all_[beyond[-1]];
}

bool FieldBindings::binds(const Statement& statement) {
    std::string_view target = statement.target;
    std::string_view value = statement.value;
    const std::string name(take_while(target, is_in_name));
    if (name.empty()) return false;
    if (const Scope::Binding* const owner = latest(take_while(value, is_in_name), count());
        owner != nullptr && !owner->field.empty() && target.empty() &&
        is_one_of(value, {".gen()", ".0", ".1"})) {
        bind({name, owner->field, true});
        return true;
    }
    take(target, ".");
    const bool has_generator = target.starts_with('<') && target.ends_with('>');
    if (!looks_like_a_field(statement.value) || !(has_generator || target.empty())) return false;
    const std::string field(statement.value);
    bind({name, field});
    if (has_generator) bind({std::string(trimmed(target.substr(1, target.size() - 2))), field, true});
    return true;
}

void FieldBindings::hide_names(const Statement& statement) {
    if (statement.names_the_imaginary_unit()) return;
    for (std::string_view rest = statement.target; !rest.empty();) {
        take_while(rest, [](char c) { return !is_in_name(c); });
        const std::string_view name = take_while(rest, is_in_name);
        const Scope::Binding* const known = latest(name, count());
        if (known == nullptr ? is_one_of(name, {"i", "j", "I", "im", "z", "pi"}) || name.starts_with("zeta")
                             : !known->field.empty())
            bind({std::string(name)});
    }
}

std::vector<Scope::Binding> FieldBindings::used_by(std::string_view text, size_t count) const {
    std::set<const Scope::Binding*> used;
    while (!text.empty() && count > 0) {
        take_while(text, [](char c) { return !is_in_name(c) || is_digit(c); });
        if (const Scope::Binding* const binding = latest(take_while(text, is_in_name), count))
            used.insert(binding);
    }
    std::vector<Scope::Binding> bindings;
    for (const Scope::Binding* each : used) bindings.push_back(*each);
    return bindings;
}

std::vector<Scope::Binding> FieldBindings::scope_of(std::string_view text, size_t count) const {
    // More would make a long script quadratic.
    constexpr size_t most_for_each = 256;
    std::vector<Scope::Binding> used = used_by(text, count);
    return all_.size() <= most_for_each && used == used_by(text, all_.size()) ? all_ : used;
}

}  // namespace jordan
