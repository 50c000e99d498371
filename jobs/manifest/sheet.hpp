// A CSV or TSV sheet as a manifest: a column `file`, and any of `id` and the options of a job.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "jobs/text/line_reader.hpp"

namespace jordan {

class Sheet {
public:
    /// Nothing unless a cell of the line is "file".
    static std::optional<Sheet> from_header(std::string_view line);

    /// The row as a line of a JSON Lines manifest. Empty for a row without content.
    std::string as_json(std::string_view line) const;

    /// How many of the following lines belong to the row, for a line end within quotes. A quote that is
    /// never closed takes none.
    size_t lines_to_close(const std::string& line, LineReader& following) const;

    /// For a line that begins as a comment does, such as one with the id #1.
    bool is_a_job(std::string_view line, const std::function<bool(std::string_view)>& exists) const;

    /// Whether the row has more cells than the header, which would shift its values.
    bool is_too_long(std::string_view line) const;

private:
    char delimiter_ = ',';
    /// Empty for the user's own columns.
    std::vector<std::string> keys_;
};

}  // namespace jordan
