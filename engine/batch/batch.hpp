// The loop of a batch: jobs from a queue to the supervisor, and outcomes to wherever they go.
#pragma once

#include "engine/batch/job_queue.hpp"
#include "engine/batch/progress.hpp"

namespace jordan {

/// Other machines that take jobs from the same queue.
class Helpers {
public:
    virtual ~Helpers() = default;
    /// Gives the role of this machine's worker.
    virtual Role start(const WorkerOptions& options) = 0;
    /// Answers their requests, and passes on their outcomes and notes. True if there was anything to do.
    virtual bool serve(JobQueue& queue, Supervisor& own, const OutcomeSink& sink) = 0;
    virtual bool are_finished() const = 0;
    /// Whether one of them was asked to stop.
    virtual bool want_to_stop() const = 0;
    /// Stops them, and passes on what they had finished.
    virtual void stop(const OutcomeSink& sink) = 0;
};

struct BatchHooks {
    OutcomeSink sink;

    Helpers* helpers = nullptr;
    bool is_quiet = false;
    /// Whether the sink writes to the terminal that shows the progress.
    bool shares_terminal = false;
    /// The regular file that the sink appends to. The worker may do so itself, and leave the text out of its
    /// outcomes.
    const File* results = nullptr;
};

struct BatchEnd {
    Tally tally;
    bool was_stopped = false;
    double seconds = 0;
    size_t worker_peak_bytes = 0;
    Load load{};
    /// What this thread spent on reading the manifest, on messages and on the sink.
    double coordinating_seconds = 0;
    /// To be removed once the outcomes are safe.
    std::vector<std::string> spent_checkpoints;
};

BatchEnd run_batch(JobQueue& queue, const WorkerOptions& options, const BatchHooks& hooks);

/// Options for a worker on this machine, of which it has this share. A limit of 0 is none.
WorkerOptions worker_options(BatchContext context, Style style, size_t threads, size_t memory_limit,
                             double share = 1);

}  // namespace jordan
