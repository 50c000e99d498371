#include "jobs/text/strings.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace jordan {

void blank_out(std::string& text, std::string_view piece) {
    char* const first = text.data() + (piece.data() - text.data());
    std::replace_if(
        first, first + piece.size(), [](char c) { return c != '\n'; }, ' ');
}

std::vector<std::string_view> words_of(std::string_view text) {
    std::vector<std::string_view> words;
    for (auto word = take_word(text); !word.empty(); word = take_word(text)) words.push_back(word);
    return words;
}

std::vector<std::string_view> split(std::string_view text, char separator) {
    std::vector<std::string_view> parts;
    for (;;) {
        const size_t end = text.find(separator);
        parts.push_back(trimmed(text.substr(0, end)));
        if (end == std::string_view::npos) return parts;
        text.remove_prefix(end + 1);
    }
}

std::string lowercase(std::string_view text) {
    std::string result(text);
    for (char& c : result) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
    return result;
}

bool is_among(std::string_view word, std::string_view words) {
    while (!words.empty()) {
        if (take_word(words) == word) return true;
    }
    return false;
}

bool is_one_of(std::string_view word, std::initializer_list<std::string_view> words) {
    return std::ranges::find(words, word) != words.end();
}

std::string excerpt(std::string_view text) {
    constexpr size_t longest = 40;
    if (text.size() <= longest) return fmt::format("'{}'", text);
    size_t cut = longest - 3;
    while (cut > 0 && (text[cut] & 0xC0) == 0x80) --cut;
    return fmt::format("'{}...'", text.substr(0, cut));
}

std::string counted(size_t count, std::string_view singular, std::string_view plural) {
    if (count == 1) return fmt::format("1 {}", singular);
    return plural.empty() ? fmt::format("{} {}s", count, singular) : fmt::format("{} {}", count, plural);
}

namespace {

/// Letters added, dropped, changed, or swapped with their neighbours.
size_t slips_between(std::string_view a, std::string_view b) {
    std::vector table(a.size() + 1, std::vector<size_t>(b.size() + 1));
    for (size_t i = 0; i <= a.size(); ++i) {
        for (size_t j = 0; j <= b.size(); ++j) {
            size_t& slips = table[i][j] = std::max(i, j);
            if (i == 0 || j == 0) continue;
            slips = std::min({table[i - 1][j] + 1, table[i][j - 1] + 1,
                              table[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                slips = std::min(slips, table[i - 2][j - 2] + 1);
        }
    }
    return table.back().back();
}

}  // namespace

std::string suggestion(std::string_view word, const std::vector<std::string_view>& known,
                       std::string_view prefix) {
    const std::string typed = lowercase(word.substr(0, 40));
    std::string_view best;
    size_t fewest = typed.size() < 6 ? 2 : 3;
    for (const std::string_view each : known) {
        const bool shares_start = typed.size() > 2 && (each.starts_with(typed) || typed.starts_with(each));
        const size_t slips = std::min(slips_between(typed, each), shares_start ? 1 : SIZE_MAX);
        if (slips < fewest) std::tie(fewest, best) = std::pair(slips, each);
    }
    return best.empty() ? "" : fmt::format("; did you mean '{}{}'?", prefix, best);
}

}  // namespace jordan
