#include "jobs/text/unicode.hpp"

#include <fmt/format.h>
#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <clocale>
#include <cwchar>
#include <functional>
#include <memory>

#include "jobs/text/strings.hpp"

namespace jordan {
namespace {

/// Windows-1252 differs from Latin-1 in these 32 places, from 0x80.
constexpr std::array<char16_t, 32> windows_1252{
    0x20AC, 0xFFFD, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
    0x2039, 0x0152, 0xFFFD, 0x017D, 0xFFFD, 0xFFFD, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
    0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0xFFFD, 0x017E, 0x0178};

char32_t take_character(std::string_view& text) {
    const auto lead = static_cast<unsigned char>(text.front());
    const size_t length = lead >= 0xF8 ? 1 : lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : lead >= 0xC0 ? 2 : 1;
    char32_t code = lead & (0xFF >> (length + 1));
    size_t read = 1;
    for (; read < std::min(length, text.size()) && (text[read] & 0xC0) == 0x80; ++read)
        code = code << 6 | (text[read] & 0x3F);
    constexpr std::array<char32_t, 5> least{0, 0, 0x80, 0x800, 0x10000};
    if (length > 1 && read == length && code >= least[length] && code <= 0x10FFFF &&
        (code < 0xD800 || code > 0xDFFF)) {
        text.remove_prefix(length);
        return code;
    }
    text.remove_prefix(1);
    return lead >= 0x80 && lead < 0xA0 ? windows_1252[lead - 0x80] : lead;
}

bool is_control(char32_t code) {
    return code < 0x20 || (code >= 0x7F && code < 0xA0) || (code >= 0x2028 && code <= 0x202E) ||
           (code >= 0x2066 && code <= 0x2069) || code == 0xFFFE || code == 0xFFFF;
}

size_t columns_of(char32_t code) {
    static const locale_t utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
    if (code < 0x300 || utf8 == nullptr) return 1;
    const locale_t before = uselocale(utf8);
    const int columns = wcwidth(static_cast<wchar_t>(code));
    uselocale(before);
    return columns < 0 ? 1 : columns;
}

void append_escape(std::string& text, char32_t code) {
    text += fmt::format("\\u{:04x}", static_cast<uint32_t>(code));
}

}  // namespace

void append_utf8(std::string& text, char32_t code) {
    if (code < 0x80) return text.push_back(static_cast<char>(code));
    const int tail = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    text.push_back(static_cast<char>((0xFF80 >> tail) | (code >> (6 * tail))));
    for (int i = tail - 1; i >= 0; --i) text.push_back(static_cast<char>(0x80 | ((code >> (6 * i)) & 0x3F)));
}

// Nothing combines with an ASCII character that follows it, so the runs of others can go one by one.
std::string composed(std::string_view text) {
    const std::string wide = as_utf8(text);
    const auto is_wide = [](char c) { return (c & 0x80) != 0; };
    std::string result;
    for (std::string_view rest = wide; !rest.empty();) {
        const std::string_view plain = take_while(rest, std::not_fn(is_wide));
        const size_t kept = plain.size() - (plain.empty() || rest.empty() || plain.back() == 0 ? 0 : 1);
        const std::string_view run = spanning(plain.substr(kept), take_while(rest, is_wide));
        // The ordering of marks takes quadratic time, and no word is this long.
        constexpr size_t longest = 1024;
        utf8proc_uint8_t* bytes = nullptr;
        const utf8proc_ssize_t length =
            run.empty() || run.size() > longest
                ? -1
                : utf8proc_map(reinterpret_cast<const utf8proc_uint8_t*>(run.data()), std::ssize(run), &bytes,
                               static_cast<utf8proc_option_t>(UTF8PROC_STABLE | UTF8PROC_COMPOSE));
        const std::unique_ptr<utf8proc_uint8_t, decltype(&std::free)> owner(bytes, std::free);
        result.append(plain.substr(0, kept))
            .append(length < 0 ? run : std::string_view(reinterpret_cast<const char*>(bytes), length));
    }
    return result;
}

bool is_ascii(std::string_view text) {
    char bits = 0;
    for (const char c : text) bits = static_cast<char>(bits | c);
    return (bits & 0x80) == 0;
}

std::string as_utf8(std::string_view text) {
    if (is_ascii(text)) return std::string(text);
    std::string result;
    while (!text.empty()) append_utf8(result, take_character(text));
    return result;
}

void append_json(std::string& json, std::string_view text) {
    json += '"';
    while (!text.empty()) {
        const char32_t code = take_character(text);
        if (code == '"' || code == '\\') json += '\\';
        is_control(code) ? append_escape(json, code) : append_utf8(json, code);
    }
    json += '"';
}

std::string json_string(std::string_view text) {
    std::string json;
    append_json(json, text);
    return json;
}

std::string for_terminal(std::string_view text) {
    std::string result;
    while (!text.empty()) {
        const char32_t code = take_character(text);
        is_control(code) ? append_escape(result, code) : append_utf8(result, code);
    }
    return result;
}

std::string for_csv(std::string_view text) {
    std::string cell = for_terminal(text);
    if (const std::string_view start = trimmed(cell);
        !start.empty() && is_one_of(start.substr(0, 1), {"=", "+", "-", "@"}))
        cell.insert(0, "'");
    if (cell.find_first_of(",;\"") == std::string::npos) return cell;
    std::string result = "\"";
    for (const char c : cell) result.append(c == '"' ? 2 : 1, c);
    return result + '"';
}

std::string for_xml(std::string_view text) {
    std::string result;
    for (const char c : for_terminal(text)) {
        const bool is_markup = c == '<' || c == '>' || c == '&' || c == '"' || c == '\'';
        result += is_markup ? fmt::format("&#{};", static_cast<int>(c)) : std::string(1, c);
    }
    return result;
}

std::string for_latex(std::string_view text) {
    std::string result;
    while (!text.empty()) {
        const char32_t code = take_character(text);
        const auto number = static_cast<uint32_t>(code);
        const bool is_accented = code >= 0xC0 && code <= 0xFF &&
                                 std::u32string_view(U"Ð×Þð÷þ").find(code) == std::u32string_view::npos;
        if (is_control(code) || (code >= 0x80 && !is_accented)) {
            result += fmt::format("[U+{:04X}]", number);
        } else if (code < 0x80 && has("\\{}$&#^_%~<>|\"`", static_cast<char>(code))) {
            result += fmt::format("\\texttt{{\\symbol{{{}}}}}", number);
        } else {
            append_utf8(result, code);
            // Two of these would join into another sign.
            if (code < 0x80 && has("-,'", static_cast<char>(code)) && text.starts_with(result.back()))
                result += "{}";
        }
    }
    return result;
}

size_t display_width(std::string_view text) {
    if (is_ascii(text)) return text.size();
    size_t width = 0;
    while (!text.empty()) width += columns_of(take_character(text));
    return width;
}

std::string_view take_columns(std::string_view& text, size_t width) {
    const std::string_view whole = text;
    size_t used = 0;
    for (std::string_view rest = text; !rest.empty(); text = rest) {
        used += columns_of(take_character(rest));
        if (used > width && text.size() < whole.size()) break;
    }
    return whole.substr(0, whole.size() - text.size());
}

void say(const std::string& message) {
    std::fputs(("jordan: " + for_terminal(message) + "\n").c_str(), stderr);
}

}  // namespace jordan
