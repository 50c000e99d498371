// The task graph of a batch:
//
//     source → read → admit → solve
//
// `read` takes a bundle, and finishes its small jobs at once. Each large job waits in `admit` until its
// memory is free, and then `solve` spreads it over the cores through its JobTasks.
#pragma once

#include <functional>
#include <optional>

namespace jordan {

struct LargeJob {
    double bytes = 0;
    std::function<void()> solve;
};

/// Works through a bundle, and passes on the jobs that are large.
using BundleTask = std::function<void(const std::function<void(LargeJob)>& pass_on)>;

/// Runs until the source has ended and all is done. The source is called on a thread of its own, so it may
/// block, and only while few bundles are in flight. A job beyond the budget runs alone. The first exception
/// from the source or a task ends the intake, and is thrown once the work in flight has ended.
void run_job_graph(size_t threads, double memory_budget,
                   const std::function<std::optional<BundleTask>()>& source);

/// Runs `work` on the calling thread, with up to this many threads for its loops.
void run_on_threads(size_t threads, const std::function<void()>& work);

/// How many bundles keep this many threads fed.
constexpr size_t bundles_in_flight(size_t threads) {
    return 2 * threads + 1;
}

}  // namespace jordan
