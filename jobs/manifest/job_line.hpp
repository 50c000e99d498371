// One line of a JSON Lines manifest.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace jordan {

struct JobLine {
    std::optional<std::string> id;
    std::optional<std::string> file;
    /// The text of the array, or of the string, as numbers must not pass through a double.
    std::optional<std::string> matrix;
    std::vector<std::pair<std::string, std::string>> options;
    /// Why the line is no job, or empty. The fields before the fault are kept.
    std::string fault;
    std::string warning;
};

/// It is the user's own, but they may have meant "jordan.field".
inline constexpr std::string_view plain_field_key = "field";

JobLine parse_job_line(std::string_view line);

/// The array in {"id": "...", "matrix": [...]}, if it holds no string and no object. Then nothing else is on
/// the line, and the reader of matrices does all the checking that is left.
std::optional<std::string_view> sole_matrix(std::string_view line);

/// The id of a line that begins {"id": "...", with nothing to unescape. This spares most lines a parse.
std::optional<std::string_view> leading_id(std::string_view line);

/// Whether a job may set this option for itself.
bool is_job_option(std::string_view name);

}  // namespace jordan
