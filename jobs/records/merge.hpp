// Joins result files in the order of the manifest.
#pragma once

#include "jobs/manifest/manifest.hpp"
#include "jobs/records/spool.hpp"
#include "jobs/records/stored_record.hpp"

namespace jordan {

struct MergeCounts {
    size_t merged = 0;
    /// Among the merged.
    size_t failed = 0;
    size_t warned = 0;
    size_t missing = 0;
    size_t in_conflict = 0;
    /// Jobs with records that the manifest does not have.
    size_t strangers = 0;
};

/// In each file the last record of a job stands. A record of the job as it was before an edit does not
/// count. Across files an answer beats a failure, and two different answers are a conflict: neither is
/// written.
class Merger {
public:
    /// Reads the files. Their records wait in a temporary file, not in memory.
    Merger(const std::vector<std::string>& paths, Warn warn);

    /// Names each job that is missing or in conflict through `warn`.
    MergeCounts write(Manifest& manifest, const std::function<void(std::string_view)>& out) const;

private:
    struct Candidate {
        uint64_t place;
        uint64_t answer;  // a hash of it
        std::optional<uint64_t> job;
        uint32_t file;
        uint32_t earlier;  // the candidate from an earlier file, counted from 1
        bool is_ok;
        bool has_warnings;
    };

    std::vector<Candidate> candidates_of(const Ticket& ticket) const;

    std::vector<std::string> paths_;
    Warn warn_;
    Spool spool_;
    std::vector<Candidate> candidates_;
    KeyTable<uint32_t> latest_;
};

}  // namespace jordan
