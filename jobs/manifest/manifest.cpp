#include "jobs/manifest/manifest.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <climits>
#include <filesystem>

#include "core/base/error.hpp"
#include "jobs/formats/parts/readers.hpp"
#include "jobs/manifest/extent.hpp"
#include "jobs/manifest/job.hpp"
#include "jobs/manifest/job_line.hpp"
#include "jobs/text/strings.hpp"
#include "jobs/text/unicode.hpp"

namespace jordan {
namespace {

namespace fs = std::filesystem;

/// How far down the kind of a manifest is looked for.
constexpr size_t lines_to_detect = 30;

bool looks_like_a_comment(std::string_view line) {
    return line.starts_with('#') || line.starts_with("// ") || line.starts_with("```");
}

bool is_part_of_a_matrix(std::string_view line) {
    const std::vector<std::string_view> words = words_of(line);
    return line.starts_with("%%") || line.starts_with("[[") ||
           (words.size() > 1 && std::ranges::all_of(words, is_number));
}

bool is_binary(std::string_view line) {
    return has(line, '\0') || line.starts_with("\x93NUMPY") || line.starts_with("PK\3\4") ||
           line.starts_with("MATLAB ");
}

/// A checkpoint may lie in the folder, also for one who merges or verifies.
bool is_saved_work(const fs::path& path) {
    constexpr size_t digits = 32;
    const std::string name = path.filename();
    return name.find_first_not_of("0123456789abcdef") == digits && name.substr(digits).starts_with(".work");
}

/// Few paths look so.
bool may_hold_a_matrix(std::string_view line) {
    return is_part_of_a_matrix(line) || line.find_first_of("[{<=*,;|") != std::string_view::npos ||
           has(line, "\\begin");
}

}  // namespace

Manifest::Manifest(const std::string& path, const ReadOptions& options,
                   const std::vector<std::string>& not_jobs)
    : path_(as_utf8(path)), name_(path), options_(options) {
    if (std::error_code ignored; fs::is_directory(path, ignored)) {
        folder_ = path;
        list_folder(not_jobs);
        return;
    }
    lines_.emplace(File::to_read(path), options.limits.bytes).keep_bytes();
    lines_->require_whole();
    name_ = lines_->file().name();
    // A pipe has no folder of its own.
    if (!is_stream(path)) folder_ = fs::path(path).parent_path();
    if (!lines_->file().is_regular()) return;
    lines_->fill(true);
    for (std::string_view ahead = lines_->buffered(); !ahead.empty() && kind_ == Kind::unknown;) {
        if (const std::string_view line = trimmed(take_line(ahead)); !is_passed_over(line))
            detect_kind(std::string(line));
    }
}

Manifest::Manifest(const std::string& path, Contents contents)
    : path_(as_utf8(path)), name_(path), contents_(std::move(contents)), kind_(Kind::matrices) {}

bool Manifest::has_file(std::string_view path) const {
    return path.size() < PATH_MAX && access(locate(folder_, path).c_str(), F_OK) == 0;
}

/// Blank lines and comments. Ids, paths and graphs may begin as comments do.
bool Manifest::is_passed_over(std::string_view line) const {
    if (!looks_like_a_comment(line)) return line.empty();
    const auto exists = [&](std::string_view path) { return has_file(path); };
    const auto is_header = [&] { return line.find_first_of(",;\t") == 1 && Sheet::from_header(line); };
    switch (kind_) {
        case Kind::unknown: return !is_graph6(line) && !is_header() && !has_file(line);
        case Kind::graphs: return !is_graph6(line);
        case Kind::paths: return !has_file(line);
        case Kind::sheet: return sheet_ ? !sheet_->is_a_job(line, exists) : !is_header();
        default: return true;
    }
}

/// False for a text that is no matrix, and so may be a list of odd paths.
bool Manifest::take_matrices(std::string_view first_line) {
    const bool is_sure = is_binary(first_line) || is_part_of_a_matrix(first_line);
    try {
        Contents contents = contents_of(lines_->all_bytes(), name_, options_);
        if (contents.has_several || is_binary(first_line)) {
            contents_ = std::move(contents);
            return true;
        }
        if (!is_sure) read_part(contents.part(0), name_, options_);
    } catch (const Failure&) {
        if (is_sure) throw;
        return false;
    }
    refuse(name_ + ": this looks like a matrix, not a manifest; 'jordan solve' takes matrices");
}

/// One JSON object with several matrices under its keys, none of which is the key of a job.
bool Manifest::take_json_matrices(std::span<const std::string_view> top) {
    const bool may_be_jobs = std::ranges::any_of(top, [](std::string_view line) {
        return has(line, R"("id")") || has(line, R"("file")") || has(line, R"("matrix")") ||
               has(line, R"("schema")");
    });
    // More jobs may follow in a pipe, and must not be waited for.
    if (may_be_jobs || (top[0].ends_with('}') && !has(top[0], "[["))) return false;
    try {
        Contents contents = contents_of(lines_->all_bytes(), name_, options_);
        if (!contents.has_several) return false;
        contents_ = std::move(contents);
        kind_ = Kind::matrices;
    } catch (const Failure&) {
        return false;
    }
    return true;
}

void Manifest::list_folder(const std::vector<std::string>& not_jobs) {
    try {
        for (auto entry = fs::recursive_directory_iterator(folder_);
             entry != fs::recursive_directory_iterator(); ++entry) {
            const fs::path& path = entry->path();
            const auto is_no_job = [&](const std::string& other) { return is_same_file(path, other); };
            if (path.filename().string().starts_with('.') || std::ranges::any_of(not_jobs, is_no_job)) {
                entry.disable_recursion_pending();
            } else if (!entry->is_directory() && path.extension() != ".jsonl" && !is_saved_work(path)) {
                paths_.push_back(path.lexically_relative(folder_));
            }
        }
    } catch (const fs::filesystem_error& error) {
        refuse(fmt::format("{}: cannot list it: {}", error.path1().empty() ? folder_ : error.path1().string(),
                           error.code().message()));
    }
    std::ranges::sort(paths_);
}

void Manifest::detect_kind(const std::string& first) {
    const std::string_view first_line = first;
    const bool is_a_path = has_file(first);
    std::vector<std::string_view> top{first_line};
    // Reading on would move the buffer.
    const std::string start(lines_->buffered());
    for (std::string_view ahead = start; !ahead.empty() && top.size() < lines_to_detect;)
        top.push_back(trimmed(take_line(ahead)));
    std::string extension = lowercase(name_.ends_with(".gz") ? fs::path(name_).stem().extension().string()
                                                             : fs::path(name_).extension().string());
    const std::string_view after_bracket = first_line.starts_with('[') ? trimmed(first_line.substr(1)) : "-";
    const bool is_graph =
        is_graph6(first_line) && !is_a_path && (top.size() < 2 || top[1].empty() || is_graph6(top[1]));
    if (!is_graph && (after_bracket.starts_with('{') ||
                      (after_bracket.empty() && std::ranges::any_of(top, [](std::string_view line) {
                           return line.starts_with('{');
                       }))))
        refuse(name_ +
               ": the manifest is one JSON array; write one object a line (JSON Lines), as jq -c '.[]' does");
    if (!is_graph && first_line.starts_with('{') && !first_line.starts_with("{{") && take_json_matrices(top))
        return;
    if (first_line == "{")
        refuse(name_ +
               ": the manifest spreads an object over several lines; write one object a line (JSON Lines), "
               "as jq -c . does");
    if (first_line.starts_with("{\"schema\"")) refuse(name_ + ": this is a file of results, not a manifest");
    const auto any_line = [&](bool (*is_one)(std::string_view)) {
        return !is_binary(first_line) && std::ranges::any_of(top, is_one);
    };
    const bool has_objects = any_line([](std::string_view line) {
        return line.starts_with("{\"") || (line.starts_with("{ ") && !line.starts_with("{ {"));
    });
    if (is_graph) {
        kind_ = Kind::graphs;
    } else if (has_objects ||
               (is_one_of(extension, {".jsonl", ".ndjson"}) && !first_line.starts_with("[["))) {
        kind_ = Kind::json_lines;
    } else if (any_line([](std::string_view line) { return Sheet::from_header(line).has_value(); })) {
        kind_ = Kind::sheet;
    } else if ((is_binary(first_line) || (!is_a_path && any_line(may_hold_a_matrix))) &&
               take_matrices(first_line)) {
        kind_ = Kind::matrices;
    } else if (is_one_of(extension, {".csv", ".tsv"}) &&
               first_line.find_first_of(",;\t") != std::string_view::npos) {
        refuse(name_ + ": the sheet has no column named 'file'");
    } else {
        kind_ = Kind::paths;
    }
    lines_->forget_bytes();
}

Ticket Manifest::part_ticket(const Part& part, size_t line) {
    id_ = part.name.empty() ? path_ : fmt::format("{}#{}", path_, as_utf8(part.name));
    return {Ticket::Kind::part, line, 1, id_, text_ = part.packed()};
}

Ticket Manifest::json_ticket(std::string_view line) {
    // Lines cut out of a JSON array keep their commas.
    if (line.ends_with("},")) line.remove_suffix(1);
    // The table of ids is beyond the cache, and the next line is at hand.
    if (const auto next = leading_id(lines_->buffered().substr(0, 64)))
        occurrences_.prefetch(JobKey::of(*next));
    if (const auto id = id_of_plain_line(line))
        return {Ticket::Kind::json, lines_->line_number(), 1, *id, line};
    const std::optional<std::string_view> id = leading_id(line);
    JobLine job = parse_job_line(line);
    file_ = std::move(job.file);
    id_ = id ? std::string(*id) : job.id ? *job.id : file_ ? *file_ : std::to_string(lines_->line_number());
    return {Ticket::Kind::json, lines_->line_number(), 1, id_, line};
}

std::optional<Ticket> Manifest::sheet_ticket(std::string row) {
    const size_t line = lines_->line_number();
    const size_t extra = has(row, '"') ? sheet_->lines_to_close(row, *lines_) : 0;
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
    if (kind_ == Kind::unknown) {
        // That may read on, and so move the line.
        first_line_ = untrimmed;
        detect_kind(std::string(line));
        return kind_ == Kind::matrices ? std::nullopt : ticket_of(first_line_);
    }
    if (kind_ == Kind::graphs && !lines_->was_cut()) {
        Part part = graph6_part(line, ++taken_);
        part.first_line = lines_->line_number();
        const bool is_wanted = options_.select.empty() || options_.select == part.name;
        return is_wanted ? std::optional(part_ticket(part, part.first_line)) : std::nullopt;
    }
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
    while (is_streamed() && !ticket) {
        const std::optional<std::string_view> line = lines_->next(wait);
        if (!line) break;
        ticket = ticket_of(*line);
    }
    if (!is_streamed() && !at_end()) {
        const size_t index = taken_++;
        if (kind_ == Kind::matrices) return part_ticket(contents_.part(index), taken_);
        file_ = paths_[index];
        ticket = {Ticket::Kind::path, taken_, 1, id_ = as_utf8(*file_), *file_};
    }
    if (!ticket || ticket->kind == Ticket::Kind::part) return ticket;
    ticket->occurrence = occurrences_.count(JobKey::of(ticket->id));
    return ticket;
}

double Manifest::progress() const {
    if (at_end()) return 1;
    return is_streamed() ? lines_->progress()
                         : static_cast<double>(taken_) / static_cast<double>(paths_.size() + contents_.size);
}

}  // namespace jordan
