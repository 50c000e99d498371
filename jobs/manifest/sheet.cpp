#include "jobs/manifest/sheet.hpp"

#include <algorithm>

#include "jobs/manifest/job_line.hpp"
#include "jobs/syntax/field_names.hpp"
#include "jobs/text/cells.hpp"
#include "jobs/text/strings.hpp"
#include "jobs/text/unicode.hpp"

namespace jordan {

std::optional<Sheet> Sheet::from_header(std::string_view line) {
    for (const char delimiter : {',', ';', '\t'}) {
        Sheet sheet;
        sheet.delimiter_ = delimiter;
        std::string_view rest = line;
        for (const Cell& cell : take_row(rest, delimiter)) {
            const std::string key = lowercase(cell.text);
            sheet.keys_.push_back(
                is_one_of(key, {"id", "file", "matrix", plain_field_key}) || is_job_option(key) ? key : "");
        }
        if (std::ranges::count(sheet.keys_, "file") > 0) return sheet;
    }
    return std::nullopt;
}

size_t Sheet::lines_to_close(const std::string& line, LineReader& following) const {
    std::string_view rest = line;
    if (std::ranges::none_of(take_row(rest, delimiter_), &Cell::is_open)) return 0;
    for (size_t reach = 256;; reach = std::min(4 * reach, SIZE_MAX / 4)) {
        const std::string text = (line + '\n').append(following.buffered().substr(0, reach));
        rest = text;
        const bool is_open = std::ranges::any_of(take_row(rest, delimiter_), &Cell::is_open);
        const std::string_view row = std::string_view(text).substr(0, text.size() - rest.size());
        const bool is_whole = !is_open && row.ends_with('\n');
        if (is_whole || (following.buffered().size() <= reach && !following.read_on()))
            return std::ranges::count(row, '\n') - (row.ends_with('\n') ? 1 : 0);
    }
}

bool Sheet::is_a_job(std::string_view line, const std::function<bool(std::string_view)>& exists) const {
    const bool has_gap = line.size() > 1 && line[1] == ' ';
    const std::vector<Cell> cells = take_row(line, delimiter_);
    const size_t file = std::ranges::find(keys_, "file") - keys_.begin();
    if (std::ranges::any_of(cells, &Cell::is_open)) return file > 0 && !has_gap;
    if (file >= cells.size() || cells[file].text.empty()) return false;
    return (file > 0 && !has_gap) || exists(cells[file].text);
}

bool Sheet::is_too_long(std::string_view line) const {
    std::vector<Cell> cells = take_row(line, delimiter_);
    while (!cells.empty() && cells.back().text.empty()) cells.pop_back();
    return cells.size() > keys_.size();
}

std::string Sheet::as_json(std::string_view line) const {
    const std::vector<Cell> cells = take_row(line, delimiter_);
    if (std::ranges::all_of(cells, &std::string_view::empty, &Cell::text)) return {};
    std::string json;
    for (size_t j = 0; j < std::min(cells.size(), keys_.size()); ++j) {
        if (keys_[j].empty() || cells[j].text.empty() ||
            (keys_[j] == plain_field_key && !looks_like_a_field(cells[j].text)))
            continue;
        std::string value;
        for (size_t i = 0; i < cells[j].text.size();
             i += cells[j].is_quoted && cells[j].text[i] == '"' ? 2 : 1)
            value += cells[j].text[i];
        // A sheet with semicolons writes 2,5 for 2.5.
        if (keys_[j] == "timeout" || keys_[j] == "rationalize") std::ranges::replace(value, ',', '.');
        json += (json.empty() ? "" : ",") + json_string(keys_[j]) + ':' + json_string(value);
    }
    return '{' + json + '}';
}

}  // namespace jordan
