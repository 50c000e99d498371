// The tickets of a manifest, streamed: JSON Lines, a list of paths, a CSV sheet, or a folder.
#pragma once

#include "jobs/manifest/key_table.hpp"
#include "jobs/manifest/sheet.hpp"
#include "jobs/manifest/ticket.hpp"
#include "jobs/text/line_reader.hpp"
#include "jobs/text/number.hpp"

namespace jordan {

class Manifest {
public:
    /// The path "-" is standard input. A folder's files are taken in the order of their paths, but for hidden
    /// ones and those in `not_jobs`. Refuses what cannot be a manifest.
    Manifest(const std::string& path, const Limits& limits, const std::vector<std::string>& not_jobs = {});

    const std::string& name() const { return name_; }
    /// What paths are relative to.
    const std::string& folder() const { return folder_; }

    /// Valid until the next call. Nothing at the end, or, without `wait`, where a pipe has nothing yet.
    std::optional<Ticket> next(bool wait = true);
    bool at_end() const { return lines_ ? lines_->at_end() : next_path_ == paths_.size(); }

    /// The file that the last ticket names, or nothing.
    const std::optional<std::string>& file_of_last() const { return file_; }
    /// To wait on; negative for a folder.
    int descriptor() const { return lines_ ? lines_->file().descriptor() : -1; }
    /// The share that has been read, or 0 if unknown.
    double progress() const;

private:
    enum class Kind { unknown, json_lines, paths, sheet };

    void list_folder(const std::vector<std::string>& not_jobs);
    void detect_kind(std::string_view first_line);
    std::optional<Ticket> ticket_of(std::string_view untrimmed);
    Ticket json_ticket(std::string_view line);
    std::optional<Ticket> sheet_ticket(std::string row);

    std::string name_;
    std::string folder_;
    std::optional<LineReader> lines_;
    std::vector<std::string> paths_;
    size_t next_path_ = 0;
    Kind kind_ = Kind::unknown;
    std::optional<Sheet> sheet_;
    KeyTable<uint32_t> occurrences_;
    std::string id_;
    std::string text_;
    std::optional<std::string> file_;
};

}  // namespace jordan
