// Reads every job of a queue, and solves none.
#pragma once

#include "core/routes/rational/rational.hpp"
#include "engine/batch/job_queue.hpp"

namespace jordan {

struct Forecast {
    size_t jobs = 0;
    size_t unreadable = 0;
    /// The sum of the times, and the most memory of any one job.
    Estimate total;
    std::string costliest;
    double costliest_seconds = 0;
};

/// Each job that would fail on reading, and each warning, goes to `warn`.
Forecast dry_run(JobQueue& queue, const BatchContext& context, size_t threads, const Warn& warn);

}  // namespace jordan
