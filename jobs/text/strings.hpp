// Small helpers for scanning text.
#pragma once

#include <charconv>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace jordan {

constexpr bool is_digit(char c) {
    return c >= '0' && c <= '9';
}
constexpr bool is_letter(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
}
constexpr bool is_in_name(char c) {
    return is_letter(c) || is_digit(c) || (c & 0x80) != 0;
}
constexpr bool is_space(char c) {
    return c == ' ' || (c >= '\t' && c <= '\r');
}

constexpr std::string_view trimmed(std::string_view text) {
    while (!text.empty() && is_space(text.front())) text.remove_prefix(1);
    while (!text.empty() && is_space(text.back())) text.remove_suffix(1);
    return text;
}

/// Takes the next line off the text, without its end.
constexpr std::string_view take_line(std::string_view& text) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(line.size() < text.size() ? line.size() + 1 : line.size());
    return line;
}

/// Takes the next run of characters other than white space off the text. Empty at the end.
constexpr std::string_view take_word(std::string_view& text) {
    size_t begin = 0;
    while (begin < text.size() && is_space(text[begin])) ++begin;
    size_t end = begin;
    while (end < text.size() && !is_space(text[end])) ++end;
    const std::string_view word = text.substr(begin, end - begin);
    text.remove_prefix(end);
    return word;
}

/// Digits alone. A number too large for a word gives the largest word.
inline std::optional<uint64_t> parse_count(std::string_view text) {
    uint64_t value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (text.empty() || end != text.data() + text.size()) return std::nullopt;
    return error == std::errc() ? value : UINT64_MAX;
}

/// Takes the prefix off the text, if it is there.
constexpr bool take(std::string_view& text, std::string_view prefix) {
    if (!text.starts_with(prefix)) return false;
    text.remove_prefix(prefix.size());
    return true;
}

/// Takes the characters that pass the test off the front of the text.
template <class Test>
constexpr std::string_view take_while(std::string_view& text, Test&& passes) {
    size_t count = 0;
    while (count < text.size() && passes(text[count])) ++count;
    const std::string_view run = text.substr(0, count);
    text.remove_prefix(count);
    return run;
}

/// From the start of one piece of a text to the end of another.
constexpr std::string_view spanning(std::string_view first, std::string_view last) {
    return {first.data(), last.data() + last.size()};
}

constexpr bool has(std::string_view text, std::string_view piece) {
    return text.find(piece) != std::string_view::npos;
}
constexpr bool has(std::string_view text, char c) {
    return text.find(c) != std::string_view::npos;
}
constexpr bool has_digit(std::string_view text) {
    return text.find_first_of("0123456789") != std::string_view::npos;
}

/// Overwrites a piece of the text with spaces. Lines keep their numbers.
void blank_out(std::string& text, std::string_view piece);

std::vector<std::string_view> words_of(std::string_view text);
/// The parts, trimmed.
std::vector<std::string_view> split(std::string_view text, char separator);
std::string lowercase(std::string_view text);
bool is_one_of(std::string_view word, std::initializer_list<std::string_view> words);
/// The same, for words with spaces between them.
bool is_among(std::string_view word, std::string_view words);

/// A piece of the user's text for a message: in quotes, and cut short if it is long.
std::string excerpt(std::string_view text);

/// "; did you mean 'solve'?" for the known word that a slip or two, or an abbreviation, leads to; or else
/// empty.
std::string suggestion(std::string_view word, const std::vector<std::string_view>& known,
                       std::string_view prefix = {});

/// "1 job", "2 jobs".
std::string counted(size_t count, std::string_view singular, std::string_view plural = {});

}  // namespace jordan
