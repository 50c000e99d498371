#include "jobs/text/columns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "jobs/text/strings.hpp"
#include "jobs/text/unicode.hpp"

namespace jordan {

std::string aligned(const TextRows& rows, std::string_view alignment) {
    std::vector<size_t> widths;
    for (const auto& row : rows) {
        widths.resize(std::max(widths.size(), row.size()));
        for (size_t j = 0; j < row.size(); ++j)
            widths[j] = std::max(widths[j], display_width(for_terminal(row[j])));
    }
    std::string text;
    for (const auto& row : rows) {
        std::string line;
        for (size_t j = 0; j < row.size(); ++j) {
            const std::string cell = for_terminal(row[j]);
            const std::string padding(widths[j] - display_width(cell), ' ');
            const bool is_left = alignment[std::min(j, alignment.size() - 1)] == 'l';
            line.append("  ").append(is_left ? cell : padding).append(is_left ? padding : cell);
        }
        text.append(line, 0, line.find_last_not_of(' ') + 1) += '\n';
    }
    return text;
}

std::string fitted(const TextRows& rows, std::string_view alignment, size_t width) {
    constexpr size_t least_of_last = 24;
    std::vector<size_t> widths;
    for (const auto& row : rows) {
        widths.resize(std::max(widths.size(), row.size()));
        for (size_t j = 1; j < row.size(); ++j)
            widths[j] = std::max(widths[j], display_width(for_terminal(row[j])));
    }
    if (widths.empty()) return {};
    size_t taken = 2;
    for (size_t j = 1; j < widths.size(); ++j) taken += j + 1 < widths.size() ? widths[j] + 2 : 2;
    for (const auto& row : rows) {
        const size_t own = display_width(for_terminal(row[0]));
        if (row.size() > 1 && taken + own + std::min(widths.back(), least_of_last) <= width)
            widths[0] = std::max(widths[0], own);
    }
    const size_t room = std::max(width, taken + widths[0] + 8) - taken - widths[0];
    // Lines of their own stand as empty rows, so that all others are aligned as one.
    TextRows table;
    std::vector<std::string> own_lines;
    for (std::vector<std::string> row : rows) {
        if (const std::string first = for_terminal(row[0]);
            row.size() == 1 || display_width(first) > widths[0]) {
            own_lines.push_back(paragraph(trimmed(first), width, first.starts_with(' ') ? 4 : 2));
            table.emplace_back();
            row[0].clear();
            if (row.size() == 1) continue;
        }
        const std::string last = for_terminal(row.back());
        for (const std::string_view line : wrapped(last, room)) {
            row.back() = line;
            table.push_back(std::exchange(row, std::vector<std::string>(row.size())));
        }
    }
    const std::string lines = aligned(table, alignment);
    std::string_view rest = lines;
    std::string text;
    for (auto own = own_lines.begin(); const auto& row : table) {
        const std::string_view line = take_line(rest);
        text += row.empty() ? *own++ : std::string(line) + '\n';
    }
    return text;
}

std::vector<std::string_view> wrapped(std::string_view text, size_t width) {
    std::vector<std::string_view> lines;
    for (;;) {
        std::string_view rest = text;
        const size_t fits = take_columns(rest, width).size();
        if (rest.empty()) break;
        size_t end = 0;
        for (size_t at = fits; at > 0 && (end == 0 || at > fits * 2 / 3); --at) {
            if (text[at] != ' ') continue;
            const std::string_view before = text.substr(0, at);
            // Not within a short bracket.
            const bool is_enclosed =
                before.rfind('(') + 1 > before.rfind(')') + 1 && at - before.rfind('(') < 8;
            if (is_enclosed) continue;
            const bool is_joint = has(",;", text[at - 1]) || is_one_of(text.substr(at, 3), {" + ", " - "});
            if (end == 0 || is_joint) end = at;
            if (is_joint) break;
        }
        // A word that no line can hold starts where it is.
        const std::string_view next = text.substr(end + 1, width + 1);
        if (end == 0 || (next.size() > width && !has(next, ' '))) end = fits;
        lines.push_back(text.substr(0, end));
        text = trimmed(text.substr(end));
    }
    if (!text.empty() || lines.empty()) lines.push_back(text);
    return lines;
}

std::string paragraph(std::string_view text, size_t width, size_t indent) {
    const std::string_view first = wrapped(text, width - indent).front();
    std::string lines = std::string(indent, ' ').append(first) + '\n';
    text = trimmed(text.substr(first.size()));
    if (text.empty()) return lines;
    for (const std::string_view line : wrapped(text, width - indent - 2))
        lines.append(indent + 2, ' ').append(line) += '\n';
    return lines;
}

std::string clipped(std::string_view text, size_t width) {
    std::string whole = for_terminal(text);
    if (display_width(whole) <= width) return whole;
    std::string_view tail = whole;
    const std::string_view head = take_columns(tail, (width - 1) / 2);
    take_columns(tail, display_width(tail) - width / 2);
    while (display_width(tail) > width / 2) take_columns(tail, 1);
    return fmt::format("{}…{}", head, tail);
}

std::string as_csv(const TextRows& rows) {
    std::string text;
    for (const auto& row : rows) {
        for (size_t j = 0; j < row.size(); ++j) text.append(j > 0 ? "," : "").append(for_csv(row[j]));
        text += '\n';
    }
    return text;
}

std::string size_for_people(double bytes) {
    constexpr std::array units{"B", "KiB", "MiB", "GiB", "TiB"};
    size_t unit = 0;
    for (; bytes >= 1024 && unit + 1 < units.size(); ++unit) bytes /= 1024;
    return fmt::format("{:.{}f} {}", bytes, bytes < 10 && unit > 0 ? 1 : 0, units[unit]);
}

std::string time_for_people(double seconds) {
    if (seconds < 99.5) return fmt::format("{:.2g} s", seconds);
    if (seconds < 99.5 * 60) return fmt::format("{:.2g} min", seconds / 60);
    if (seconds < 48 * 3600) return fmt::format("{:.2g} h", seconds / 3600);
    return fmt::format("{:.1f} days", seconds / 86400);
}

}  // namespace jordan
