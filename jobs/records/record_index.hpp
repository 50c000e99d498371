// The last record of each job of a result file, by its id. The records wait in a spool, and each takes 16
// bytes of memory.
#pragma once

#include <deque>

#include "jobs/records/spool.hpp"
#include "jobs/records/stored_record.hpp"

namespace jordan {

class RecordIndex {
public:
    RecordIndex(File results, const Warn& warn);

    /// Null if there is none. It is valid until the next record is parsed.
    const StoredRecord* claim(std::string_view id, uint32_t occurrence);
    /// In the order of the file. It ends the use of the index.
    void for_unclaimed(const std::function<void(const StoredRecord&)>& visit);

private:
    struct Place {
        uint64_t hash;
        uint64_t in_spool : 63;
        bool is_claimed : 1;
    };
    const StoredRecord& record_at(const Place& place);
    /// Claims those of the job, and gives the last.
    Place* claim_all(const JobKey& key);

    Spool spool_;
    /// By their hashes, and then the latest first.
    std::deque<Place> places_;
    std::string text_;
    StoredRecord record_;
};

}  // namespace jordan
