#include "tools/cli/ordered_printer.hpp"

#include "tools/flags/command_line.hpp"

namespace jordan {

void OrderedPrinter::take(const Outcomes& outcomes) {
    auto& [held, next] = queue_;
    std::string_view rest = outcomes.text;
    for (const Outcomes::Mark& mark : outcomes.marks) {
        const std::string_view text = rest.substr(0, mark.length);
        rest.remove_prefix(text.size());
        if (mark.line == next && !mark.has_several) {
            print_outcome(mark, text);
            ++next;
        } else {
            held[mark.line] = {mark, std::string(text)};
        }
    }
    for (; !held.empty() && held.begin()->first == next && !held.begin()->second.first.has_several; ++next)
        print_first();
}

std::optional<uint64_t> OrderedPrinter::flush() {
    auto& held = queue_.held;
    while (!held.empty() && !held.begin()->second.first.has_several) print_first();
    return held.empty() ? std::nullopt : std::optional(held.extract(held.begin()).key());
}

void OrderedPrinter::print_first() {
    const auto first = queue_.held.extract(queue_.held.begin());
    print_outcome(first.mapped().first, first.mapped().second);
}

void OrderedPrinter::print_outcome(const Outcomes::Mark& mark, std::string_view text) {
    picture_ = text.substr(text.size() - mark.picture);
    text.remove_suffix(mark.picture);
    const std::string_view result = text.substr(0, text.size() - mark.asides);
    any_failed_ = any_failed_ || mark.has_failed;
    if (!result.empty() && is_report_ && std::exchange(has_printed_, true)) print("\n");
    print(result);
    std::fputs(std::string(text.substr(result.size())).c_str(), stderr);
}

}  // namespace jordan
