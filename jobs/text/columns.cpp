#include "jobs/text/columns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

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
