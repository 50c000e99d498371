// The tickets of a manifest, streamed: JSON Lines, a list of paths, a CSV sheet, a folder, or a file of
// matrices.
#pragma once

#include "jobs/formats/read.hpp"
#include "jobs/manifest/scouts.hpp"
#include "jobs/manifest/sheet.hpp"
#include "jobs/manifest/ticket.hpp"
#include "jobs/text/line_reader.hpp"

namespace jordan {

class Manifest {
public:
    /// The path "-" is standard input. A folder's files are taken in the order of their paths, but for hidden
    /// ones and those in `not_jobs`. Refuses what cannot be a manifest.
    Manifest(const std::string& path, const ReadOptions& options,
             const std::vector<std::string>& not_jobs = {});
    /// The matrices of the file with this path.
    Manifest(const std::string& path, Contents contents);

    const std::string& name() const { return name_; }
    /// What paths are relative to.
    const std::string& folder() const { return folder_; }

    /// Valid until the next call. Nothing at the end, or, without `wait`, where a pipe has nothing yet.
    std::optional<Ticket> next(bool wait = true);
    struct ExtentLimits {
        size_t jobs;
        size_t bytes;
        size_t bytes_in_a_line;
        /// If given, it ends the extent before a job.
        std::function<bool(const JobKey&)> excludes{};
        /// The shard: it passes over so many jobs, and then takes one in each stride.
        size_t others_first = 0;
        size_t stride = 1;
        /// Whether the one who takes them has `file`.
        bool shares_file = true;
    };
    struct Run {
        /// An extent, or empty.
        Bundle bundle;
        /// With those of other shards.
        size_t jobs_seen = 0;
    };
    /// As many of the next jobs as can go without being parsed. It costs far less than their tickets.
    Run next_extent(const ExtentLimits& limits);
    /// Null unless it is a regular file.
    const File* file() const { return lines_ && lines_->file().is_regular() ? &lines_->file() : nullptr; }

    bool at_end() const {
        return is_streamed() ? lines_->at_end() : taken_ == paths_.size() + contents_.size;
    }

    /// The file that the last ticket names, or nothing.
    const std::optional<std::string>& file_of_last() const { return file_; }
    /// To wait on; negative where all is at hand.
    int descriptor() const { return is_streamed() ? lines_->file().descriptor() : -1; }
    /// The share that has been read, or 0 if unknown.
    double progress() const;

private:
    enum class Kind { unknown, json_lines, paths, sheet, graphs, matrices };

    bool is_streamed() const { return lines_ && kind_ != Kind::matrices; }
    bool has_file(std::string_view path) const;
    bool is_passed_over(std::string_view line) const;
    bool take_matrices(std::string_view first_line);
    bool take_json_matrices(std::span<const std::string_view> top);
    Ticket part_ticket(const Part& part, size_t line);

    void list_folder(const std::vector<std::string>& not_jobs);
    void detect_kind(const std::string& first);
    std::optional<Ticket> ticket_of(std::string_view untrimmed);
    struct Growing;
    bool extend_by_buffered(Growing& run, size_t too_long);
    Ticket json_ticket(std::string_view line);
    std::optional<Ticket> sheet_ticket(std::string row);

    std::string path_;
    std::string name_;
    ReadOptions options_;
    std::string folder_;
    std::optional<LineReader> lines_;
    Occurrences occurrences_;
    std::optional<Scouts> scouts_;
    std::vector<std::string> paths_;
    Contents contents_;
    /// Of the paths, the matrices or the graphs.
    size_t taken_ = 0;
    Kind kind_ = Kind::unknown;
    std::optional<Sheet> sheet_;
    std::string first_line_;
    std::string id_;
    std::string text_;
    std::optional<std::string> file_;
};

}  // namespace jordan
