// The file that a run appends its records to.
#pragma once

#include <atomic>
#include <condition_variable>
#include <thread>

#include "jobs/records/stored_record.hpp"

namespace jordan {

/// What a result file says of a job: its last record.
struct Standing {
    /// The two halves of the fingerprint, folded into one word. 0 if the record has none.
    uint64_t fingerprint = 0;
    bool is_ok = false;
    bool has_warnings = false;
    /// It failed for its input, and no job of the manifest has turned out to be its own.
    bool is_unclaimed_failure = false;

    static uint64_t folded(const Fingerprint& fingerprint) { return (fingerprint.job ^ fingerprint.run) | 1; }
};
using Standings = KeyTable<Standing>;

Standings read_standings(File file, const Warn& warn);

class ResultFile {
public:
    enum class Mode { fresh, force, resume };

    /// The path "-" is standard output. Refuses a file that another run is writing, one that holds anything
    /// but results, and, in the mode `fresh`, one that is not empty. The lock goes with the process.
    ResultFile(const std::string& path, Mode mode, const Warn& warn);

    /// The records so far. A torn last line is cut off.
    Standings recover(const Warn& warn);

    /// For a worker to append to, if it is a regular file. Then `append` must still be called, to have it
    /// synced.
    const File* shared_file() const { return is_regular_ ? &file_ : nullptr; }

    /// Whole lines. If they do not all fit, the file is left ending with a whole line.
    void append(std::string_view records);
    /// The last thing to do with it: a copy without the failures of these jobs takes its place.
    void remove_failures(const KeyTable<bool>& jobs);
    /// Waits until all is on the disk. Meanwhile a thread sees to that several times a second.
    void sync();

private:
    /// What follows the last line end.
    std::string last_open_line() const;
    void drop_torn_line();

    void start_syncing();
    void flush_to_disk();

    File file_;
    bool is_regular_ = false;
    std::mutex syncing_;
    bool is_new_ = false;
    std::atomic<bool> is_dirty_ = false;
    std::atomic<int> sync_error_ = 0;
    std::jthread syncer_;
};

}  // namespace jordan
