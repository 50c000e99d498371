// Tables for people, with aligned columns.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace jordan {

using TextRows = std::vector<std::vector<std::string>>;

/// `alignment` has 'l' or 'r' for each column; the last letter serves any further ones. Each line is
/// indented.
std::string aligned(const TextRows& rows, std::string_view alignment);

/// The same within `width` columns. The last column wraps, and a first cell that is too long, or alone in its
/// row, has lines of its own.
std::string fitted(const TextRows& rows, std::string_view alignment, size_t width);

/// Lines of at most `width` columns, broken before a sign or after a comma where that leaves them nearly
/// full.
std::vector<std::string_view> wrapped(std::string_view text, size_t width);
/// Those lines with their ends. All but the first are indented by 2 more.
std::string paragraph(std::string_view text, size_t width, size_t indent = 0);
/// Fit for a terminal, with its middle left out if it is wider.
std::string clipped(std::string_view text, size_t width);

std::string as_csv(const TextRows& rows);

/// "512 KiB", "1.5 GiB".
std::string size_for_people(double bytes);
/// "0.25 s", "12 min", "3.5 days".
std::string time_for_people(double seconds);

}  // namespace jordan
