// A ticket, parsed: where its matrix is, and its options.
#pragma once

#include "core/base/error.hpp"
#include "jobs/manifest/settings.hpp"
#include "jobs/manifest/ticket.hpp"

namespace jordan {

/// What all jobs of a batch share.
struct BatchContext {
    BatchContext() = default;
    BatchContext(Settings shared, std::string manifest_name, std::string base_folder);

    Settings settings;
    /// Of the settings.
    uint64_t run_fingerprint = 0;
    /// For messages.
    std::string manifest;
    /// Paths are relative to it.
    std::string folder;
};

/// A record carries it, so that a resumed run can tell an edited job from a finished one.
struct Fingerprint {
    /// Of the matrix and the job's own options.
    uint64_t job = 0;
    /// Of the options of the whole run.
    uint64_t run = 0;
    bool operator==(const Fingerprint&) const = default;
};

/// Empty, unless the job is one of several graphs in graph6 or digraph6.
std::string_view graph6_of(const Ticket& ticket);

class Job {
public:
    /// A ticket that is no job gives one whose `read` throws. Both arguments must outlive the job.
    Job(const Ticket& ticket, const BatchContext& context);
    Job(const Job&) = delete;
    Job& operator=(const Job&) = delete;

    const Ticket& ticket() const { return ticket_; }
    const Settings& settings() const { return own_settings_ ? *own_settings_ : context_.settings; }
    /// The file, or the manifest and the line.
    std::string place() const;

    /// Reads the whole file, if there is one. A file that cannot be read counts by its name.
    uint64_t fingerprint() const;
    bool has_unreadable_file() const;
    Reading read(Tasks* tasks = nullptr) const;

private:
    Reading read_matrix_of_job(Tasks* tasks) const;

    Ticket ticket_;
    const BatchContext& context_;
    std::optional<Settings> own_settings_;
    std::string own_options_;
    std::optional<std::string> file_;
    /// It points into the ticket, or into `unescaped_`.
    std::optional<std::string_view> matrix_;
    std::string unescaped_;
    std::string warning_;
    std::string fault_;
    ErrorKind fault_kind_ = ErrorKind::input;
};

/// As `Job::fingerprint`, for an inline matrix without options of its own.
uint64_t fingerprint_of_matrix(std::string_view text);

/// Where the file is. A name from Windows, with backslashes or in a legacy code page, is tried as ours too.
std::string locate(const std::string& folder, std::string_view name);

}  // namespace jordan
