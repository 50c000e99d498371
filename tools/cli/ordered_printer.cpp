#include "tools/cli/ordered_printer.hpp"

#include "tools/flags/command_line.hpp"

namespace jordan {

void OrderedPrinter::take(const Outcomes& outcomes) {
    auto& [held, next] = queue_;
    size_t at = 0;
    for (const Outcomes::Mark& mark : outcomes.marks) {
        held[mark.line] = {mark, outcomes.text.substr(at, mark.length)};
        at += mark.length;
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
    auto [mark, text] = std::move(queue_.held.extract(queue_.held.begin()).mapped());
    picture_ = text.substr(text.size() - mark.picture);
    text.resize(text.size() - mark.picture);
    const std::string_view result = std::string_view(text).substr(0, text.size() - mark.asides);
    any_failed_ = any_failed_ || mark.has_failed;
    if (!result.empty() && is_report_ && std::exchange(has_printed_, true)) print("\n");
    print(result);
    std::fputs(text.c_str() + result.size(), stderr);
}

}  // namespace jordan
