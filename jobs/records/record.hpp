// A record: one line of JSON, as docs/records.md gives it. Each has its line end.
#pragma once

#include "jobs/solve/comparison.hpp"
#include "jobs/solve/int64_job.hpp"
#include "jobs/solve/solving.hpp"

namespace jordan {

inline constexpr int record_schema = 1;

/// With `tasks`, long numbers are turned into decimals side by side.
void append_record(std::string& json, const Result& result, Tasks* tasks = nullptr);

/// Of the ticket that the job has just solved. It is the record that any job would get.
void append_record(std::string& json, const Int64Job& job, const Ticket& ticket, double seconds,
                   bool has_hash);

std::string as_json(const Comparison& comparison);

}  // namespace jordan
