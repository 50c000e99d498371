// What a statement that is not understood does to the variables.
#include <fmt/format.h>

#include <algorithm>

#include "jobs/formats/pasted/interpreter.hpp"
#include "jobs/text/strings.hpp"

namespace jordan {

void Interpreter::enter(const Statement& statement, size_t line) {
    line_ = line;
    last_.reset();
    keyword_ = blocks_.enter(statement.whole());
    const Target target = target_of(statement);
    const std::string_view value = statement.value;
    const bool defines =
        keyword_.empty() &&
        (target.kind == Target::Kind::function ||
         (target.kind == Target::Kind::name &&
          (value.starts_with("function") || value.starts_with("proc") || value.starts_with("@(") ||
           value.ends_with('&') || has(value.substr(0, 40), ")->") || has(value.substr(0, 40), " -> "))) ||
         (is_python(language_) && has(statement.whole(), "lambda") && !target.text.empty()));
    if (!defines && !blocks_.is_in_function()) return;
    const std::vector<std::string_view> names =
        names_in(target.kind == Target::Kind::name && !defines ? value : statement.whole(), language_);
    if (defines) blocks_.define_to_line_end(statement.whole());
    if (defines && !names.empty()) functions_.insert(names[0]);
    if (is_one_of(keyword_, {"def", "class", "function"})) {
        std::string_view head = trimmed(statement.whole().substr(0, statement.whole().find('(')));
        functions_.insert(take_last_name(head));
    }
    for (const std::string_view name : names) {
        const std::optional<size_t> index = workspace_.find(name);
        if (!index || !workspace_[*index].is_in_block) reached_.insert(name);
    }
}

void Interpreter::spoil(size_t index, std::string_view cause) {
    Version& old = workspace_[index];
    if ((workspace_.find(old.name) != index && !old.is_in_block && !(old.name.empty() && old.is_given)) ||
        (old.part && old.part->format == Format::refused))
        return;
    const bool is_matrix = old.is_matrix();
    if (old.interest != Interest::none) {
        const size_t successor = workspace_.add({old.name, line_});
        workspace_.link(index, successor);
        index = successor;
    }
    Version& version = workspace_[index];
    version.unread = {};
    version.changes.clear();
    version.value = {};
    version.is_given = old.is_given;
    if (!is_matrix) return;
    version.part =
        refused_part(version.name, fmt::format("line {} may change {} in a way that cannot be followed{}{}{}",
                                               line_, excerpt(version.name), cause.empty() ? "" : ": ", cause,
                                               has(cause, "; ") ? "" : "; write the result out instead"));
}

void Interpreter::spoil_aliases(size_t index) {
    for (const size_t other : workspace_.take_aliases(index)) spoil(other);
}

Interpreter::Outcome Interpreter::pass_over(std::string_view text, bool must_change) {
    const Effects own = effects(text);
    const bool calls_own = calls_own_function(own) && !is_one_of(keyword_, {"def", "function", "class"});
    bool is_doubtful = false;
    for (const Mention& mention : own.mentions) {
        const std::optional<size_t> index = workspace_.find(mention.name);
        if (!index || !workspace_[*index].is_matrix()) continue;
        workspace_[*index].interest =
            std::max(workspace_[*index].interest, own.may_change ? Interest::none : mention.interest);
        is_doubtful |= mention.interest == Interest::none && own.interest != Interest::shown;
    }
    std::vector<size_t> changed;
    if (must_change || own.may_change || calls_own) changed = versions_in(own);
    if (calls_own) {
        charged_bits_ += 8 * sizeof(Version) * reached_.size();
        source_.check_size(static_cast<double>(charged_bits_) / 8, "the script's work comes");
        for (const std::string_view name : reached_) {
            if (const std::optional<size_t> index = workspace_.find(name)) changed.push_back(*index);
        }
    }
    for (const size_t end = workspace_.size();
         (own.may_change_any || keyword_ == "load") && first_sound_ < end;)
        changed.push_back(first_sound_++);
    // Python's functions cannot change a number.
    const bool keeps_numbers = is_python(language_) && !must_change && !calls_own && !own.may_change_any &&
                               keyword_.empty() && !own.assigns;
    for (const size_t index : changed) {
        if (keeps_numbers && workspace_[index].value.kind <= Value::Kind::formula) continue;
        spoil_aliases(index);
        spoil(index);
    }
    return is_doubtful ? Outcome::doubtful : Outcome::passed_over;
}

}  // namespace jordan
