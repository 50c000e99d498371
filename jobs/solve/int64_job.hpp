// The commonest job of a batch, from the manifest's bytes to the record's in 64-bit integers: a small
// inline matrix of integers, with no options. Its record is the one that any job would get.
#pragma once

#include "core/routes/small/int64.hpp"
#include "jobs/manifest/job.hpp"

namespace jordan {

class Int64Job {
public:
    explicit Int64Job(const BatchContext& context);

    /// False if the ticket must take the general way.
    bool solve(const Ticket& ticket, Tasks& tasks);
    /// Of the ticket that was just solved.
    void append_record(std::string& json, const Ticket& ticket, double seconds, bool has_hash) const;

private:
    const BatchContext& context_;
    bool suits_settings_;
    std::string_view matrix_;
    size_t order_ = 0;
    Int64Factors factors_;
};

}  // namespace jordan
