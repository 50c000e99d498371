// Text pasted from a session of an algebra system.

#include <algorithm>

#include "jobs/formats/parts/readers.hpp"

namespace jordan {
namespace {

// In these, # stands for a number, and a space for any white space or the end of the line.
constexpr auto input_prompts =
    std::to_array<std::string_view>({">>> ", ">> ", "gp > ", "(#:#) gp > ", "gap> ", "sage: ", "julia> ",
                                     "octave:#> ", "In [#]: ", "In[#]:=", "(%i#)", "i# : ", "--> "});
constexpr auto output_labels =
    std::to_array<std::string_view>({"Out[#]:", "Out[#]=", "Out[#]//MatrixForm=", "%# = ", "(%o#)", "o# = "});
/// These could begin a label, so they count only where the first line has one.
constexpr auto short_prompts = std::to_array<std::string_view>({"> ", "? "});
constexpr auto continuations = std::to_array<std::string_view>({"...: ", "....: ", "... ", "+ ", "> "});

/// The start of the line that fits one of the patterns.
std::string_view matched(std::string_view line, std::span<const std::string_view> patterns) {
    take_while(line, is_space);
    if (line.empty() || is_digit(line[0])) return {};
    for (const std::string_view pattern : patterns) {
        std::string_view rest = line;
        const auto fits = [&](const char& c) {
            if (c == '#') return !take_while(rest, is_digit).empty();
            return c == ' ' ? rest.empty() || !take_while(rest, is_space).empty() : take(rest, {&c, 1});
        };
        if (std::ranges::all_of(pattern, fits)) return {line.data(), rest.data()};
    }
    return {};
}

bool is_session(std::string_view text) {
    if (std::string_view rest = trimmed(text); !matched(take_line(rest), short_prompts).empty()) return true;
    for (size_t count = 0; count < 200 && !text.empty(); ++count) {
        const std::string_view line = take_line(text);
        if (!matched(line, input_prompts).empty() || !matched(line, output_labels).empty()) return true;
    }
    return false;
}

}  // namespace

std::string remove_prompts(std::string& text) {
    if (!is_session(text)) return {};
    std::string inputs = text;
    ptrdiff_t depth = 0;
    bool was_input = false;
    for (std::string_view rest = text; !rest.empty();) {
        const std::string_view line = take_line(rest);
        const auto in_inputs = [&](std::string_view piece) {
            return std::string_view(inputs).substr(piece.data() - text.data(), piece.size());
        };
        std::string_view prompt = matched(line, input_prompts);
        if (prompt.empty()) prompt = matched(line, short_prompts);
        if (prompt.empty() && was_input) prompt = matched(line, continuations);
        // An input goes on while its brackets are open.
        was_input = !prompt.empty() || depth > 0;
        if (was_input) {
            for (const char c : line) depth += has("([{", c) ? 1 : has(")]}", c) && depth > 0 ? -1 : 0;
            if (!prompt.empty()) blank_out(inputs, in_inputs(prompt));
        } else {
            blank_out(inputs, in_inputs(line));
        }
        if (const std::string_view gone = was_input ? line : matched(line, output_labels); !gone.empty())
            blank_out(text, gone);
    }
    if (!is_code(inputs) && has_digit(text)) return "the output of a session";
    text.replace(0, text.size(), inputs);
    return "the input of a session";
}

}  // namespace jordan
