// Typographic signs, as the plain ones that the readers know.
#include "jobs/text/decoding.hpp"

#include <algorithm>
#include <array>

#include "jobs/text/strings.hpp"
#include "jobs/text/unicode.hpp"

namespace jordan {
namespace {

// A fraction gets brackets, or 1½ would become 11/2.
constexpr auto plain_signs = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"\u2212", "-"}, {"\u2013", "-"}, {"\u2010", "-"}, {"\u2011", "-"}, {"\uFF0D", "-"}, {"\u2044", "/"},
    {"\u2215", "/"}, {"\u00A0", " "}, {"\u202F", " "}, {"\u2009", " "}, {"\u2002", " "}, {"\u2003", " "},
    {"\u3000", " "}, {"\uFEFF", ""},  {"\u200B", ""},  {"’", "'"},      {"′", "'"},      {"ᵀ", "^T"},
    {"½", "(1/2)"},  {"⅓", "(1/3)"},  {"⅔", "(2/3)"},  {"¼", "(1/4)"},  {"¾", "(3/4)"},  {"⎡", "["},
    {"⎢", "["},      {"⎣", "["},      {"⎛", "["},      {"⎜", "["},      {"⎝", "["},      {"⎤", "]"},
    {"⎥", "]"},      {"⎦", "]"},      {"⎞", "]"},      {"⎟", "]"},      {"⎠", "]"},      {"│", "|"},
});

}  // namespace

std::string with_plain_signs(std::string text) {
    if (!is_ascii(text)) {
        const std::string wide = composed(text);
        text.clear();
        for (std::string_view rest = wide; !rest.empty();) {
            text += take_while(rest, [](char c) { return (c & 0xC0) != 0xC0; });
            const auto* sign = std::ranges::find_if(
                plain_signs, [&](const auto& each) { return rest.starts_with(each.first); });
            text += sign == plain_signs.end() ? rest.substr(0, 1) : sign->second;
            rest.remove_prefix(sign == plain_signs.end() ? std::min<size_t>(1, rest.size())
                                                         : sign->first.size());
        }
    }
    for (size_t at = text.find("```"); at != std::string::npos; at = text.find("```", at + 1)) {
        if (at > 0 && text[at - 1] != '\n') continue;
        // The fence, and the name of a language.
        std::string_view rest = std::string_view(text).substr(at);
        const std::string_view fence = take_while(rest, [](char c) { return c == '`'; });
        blank_out(text, spanning(fence, take_while(rest, [](char c) { return is_in_name(c) || c == '+'; })));
    }
    return text;
}

}  // namespace jordan
