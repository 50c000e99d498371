#include "jobs/manifest/manifest.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "core/base/error.hpp"
#include "jobs/manifest/job_line.hpp"
#include "jobs/text/strings.hpp"
#include "jobs/text/unicode.hpp"

namespace jordan {
namespace {

namespace fs = std::filesystem;

/// How far down the kind of a manifest is looked for.
constexpr size_t lines_to_detect = 30;

bool is_passed_over(std::string_view line) {
    return line.empty() || line.starts_with('#') || line.starts_with("// ") || line.starts_with("```");
}

bool is_part_of_a_matrix(std::string_view line) {
    const std::vector<std::string_view> words = words_of(line);
    return line.starts_with("%%") || line.starts_with("[[") || line.starts_with("\x93NUMPY") ||
           (words.size() > 1 && std::ranges::all_of(words, is_number));
}

bool is_followed_by_matrix(std::string_view after_id) {
    return after_id.starts_with(",\"matrix\"") || after_id.starts_with(", \"matrix\"");
}

}  // namespace

Manifest::Manifest(const std::string& path, const Limits& limits, const std::vector<std::string>& not_jobs)
    : name_(path) {
    if (std::error_code ignored; fs::is_directory(path, ignored)) {
        folder_ = path;
        list_folder(not_jobs);
        return;
    }
    lines_.emplace(File::to_read(path), limits.bytes);
    name_ = lines_->file().name();
    // A pipe has no folder of its own.
    if (lines_->file().is_regular() && !path.starts_with("/dev/")) folder_ = fs::path(path).parent_path();
    if (!lines_->file().is_regular()) return;
    lines_->fill(true);
    for (std::string_view ahead = lines_->buffered(); !ahead.empty() && kind_ == Kind::unknown;) {
        if (const std::string_view line = trimmed(take_line(ahead)); !is_passed_over(line)) detect_kind(line);
    }
}

void Manifest::list_folder(const std::vector<std::string>& not_jobs) {
    try {
        for (auto entry = fs::recursive_directory_iterator(folder_);
             entry != fs::recursive_directory_iterator(); ++entry) {
            const fs::path& path = entry->path();
            if (path.filename().string().starts_with('.')) {
                entry.disable_recursion_pending();
            } else if (!entry->is_directory() && path.extension() != ".jsonl" &&
                       std::ranges::none_of(
                           not_jobs, [&](const std::string& other) { return is_same_file(path, other); })) {
                paths_.push_back(path.lexically_relative(folder_));
            }
        }
    } catch (const fs::filesystem_error& error) {
        refuse(fmt::format("{}: cannot list it: {}", error.path1().empty() ? folder_ : error.path1().string(),
                           error.code().message()));
    }
    std::ranges::sort(paths_);
}

void Manifest::detect_kind(std::string_view first_line) {
    std::vector<std::string_view> top{first_line};
    for (std::string_view ahead = lines_->buffered(); !ahead.empty() && top.size() < lines_to_detect;)
        top.push_back(trimmed(take_line(ahead)));
    std::string extension = lowercase(name_.ends_with(".gz") ? fs::path(name_).stem().extension().string()
                                                             : fs::path(name_).extension().string());
    const std::string_view after_bracket = first_line.starts_with('[') ? trimmed(first_line.substr(1)) : "-";
    if (after_bracket.empty() || after_bracket.starts_with('{'))
        refuse(name_ +
               ": the manifest is one JSON array; write one object a line (JSON Lines), as jq -c '.[]' does");
    if (first_line == "{")
        refuse(name_ +
               ": the manifest spreads an object over several lines; write one object a line (JSON Lines), "
               "as jq -c . does");
    if (first_line.starts_with("{\"schema\"")) refuse(name_ + ": this is a file of results, not a manifest");
    if (is_one_of(extension, {".jsonl", ".ndjson"}) || std::ranges::any_of(top, [](std::string_view line) {
            return line.starts_with("{\"") || line.starts_with("{ ");
        })) {
        kind_ = Kind::json_lines;
    } else if (std::ranges::any_of(
                   top, [](std::string_view line) { return Sheet::from_header(line).has_value(); })) {
        kind_ = Kind::sheet;
    } else if (is_part_of_a_matrix(first_line)) {
        refuse(name_ + ": this looks like a matrix, not a manifest; 'jordan solve' takes matrices");
    } else if (first_line.find('\0') != std::string_view::npos) {
        refuse(name_ + ": the file holds binary data, not a manifest");
    } else if (is_one_of(extension, {".csv", ".tsv"}) &&
               first_line.find_first_of(",;\t") != std::string_view::npos) {
        refuse(name_ + ": the sheet has no column named 'file'");
    } else {
        kind_ = Kind::paths;
    }
}

Ticket Manifest::json_ticket(std::string_view line) {
    // Lines cut out of a JSON array keep their commas.
    if (line.ends_with("},")) line.remove_suffix(1);
    const std::optional<std::string_view> id = leading_id(line);
    const bool is_plainly_inline =
        id && is_followed_by_matrix(line.substr(id->data() + id->size() + 1 - line.data()));
    if (is_plainly_inline) return {Ticket::Kind::json, lines_->line_number(), 1, *id, line};
    JobLine job = parse_job_line(line);
    file_ = std::move(job.file);
    id_ = id ? std::string(*id) : job.id ? *job.id : file_ ? *file_ : std::to_string(lines_->line_number());
    return {Ticket::Kind::json, lines_->line_number(), 1, id_, line};
}

std::optional<Ticket> Manifest::sheet_ticket(std::string row) {
    const size_t line = lines_->line_number();
    // A quoted cell may hold line ends. A quote that is never closed must not swallow the jobs below it.
    const size_t extra =
        row.find('"') == std::string::npos ? 0 : sheet_->lines_to_close(row, lines_->look_ahead());
    for (size_t more = extra; more > 0; --more) row.append("\n").append(lines_->next().value_or(""));
    text_ = sheet_->as_json(row);
    if (text_.empty()) return std::nullopt;
    const std::string_view id = json_ticket(text_).id;
    if (!sheet_->is_too_long(row)) return Ticket{Ticket::Kind::json, line, 1, id, text_};
    return Ticket{
        Ticket::Kind::invalid, line, 1, id,
        "the row has more cells than the header; put quotes around a value that holds the delimiter"};
}

std::optional<Ticket> Manifest::ticket_of(std::string_view untrimmed) {
    std::string_view line = trimmed(untrimmed);
    if (is_passed_over(line)) return std::nullopt;
    if (kind_ == Kind::unknown) detect_kind(line);
    if (lines_->was_cut()) {
        id_ = leading_id(line).value_or(std::to_string(lines_->line_number()));
        return Ticket{Ticket::Kind::oversized, lines_->line_number(), 1, id_,
                      "the line is longer than the limit; raise it with --max-bytes"};
    }
    if (kind_ == Kind::json_lines) return json_ticket(line);
    if (kind_ == Kind::sheet) {
        // What stands above the header is a title.
        if (!sheet_) {
            sheet_ = Sheet::from_header(untrimmed);
            return std::nullopt;
        }
        return sheet_ticket(std::string(untrimmed));
    }
    // Windows puts quotes around a copied path.
    if (line.size() > 2 && line.starts_with('"') && line.ends_with('"'))
        line = line.substr(1, line.size() - 2);
    file_ = line;
    return Ticket{Ticket::Kind::path, lines_->line_number(), 1, id_ = as_utf8(line), line};
}

std::optional<Ticket> Manifest::next(bool wait) {
    file_.reset();
    std::optional<Ticket> ticket;
    if (!lines_ && !at_end()) {
        file_ = paths_[next_path_++];
        ticket = {Ticket::Kind::path, next_path_, 1, id_ = as_utf8(*file_), *file_};
    }
    while (lines_ && !ticket) {
        const std::optional<std::string_view> line = lines_->next(wait);
        if (!line) break;
        ticket = ticket_of(*line);
    }
    if (ticket) ticket->occurrence = ++occurrences_[JobKey::of(ticket->id)];
    return ticket;
}

double Manifest::progress() const {
    if (at_end()) return 1;
    return lines_ ? lines_->progress() : static_cast<double>(next_path_) / static_cast<double>(paths_.size());
}

}  // namespace jordan
