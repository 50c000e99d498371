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

std::string as_csv(const TextRows& rows);

/// "512 KiB", "1.5 GiB".
std::string size_for_people(double bytes);
/// "0.25 s", "12 min", "3.5 days".
std::string time_for_people(double seconds);

}  // namespace jordan
