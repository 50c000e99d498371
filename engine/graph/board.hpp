// What each thread of a worker is busy with, in memory that its supervisor can read even after a crash.
#pragma once

#include <atomic>
#include <optional>
#include <span>

#include "core/base/tasks.hpp"
#include "engine/machine.hpp"

namespace jordan {

/// On a cache line of its own.
struct alignas(64) Activity {
    /// The job's line in the manifest, or 0 if the thread leads no job.
    std::atomic<uint64_t> line = 0;
    std::atomic<int64_t> start = 0;
    std::atomic<int64_t> deadline = INT64_MAX;
    std::atomic<Phase> phase = Phase::idle;
    /// Of the work that the job has announced: the share that is done, and when it began and should end. The
    /// times are 0 while there is none.
    std::atomic<double> share = 0;
    std::atomic<int64_t> planned_start = 0;
    std::atomic<int64_t> planned_end = 0;
    /// If they are counted: the nanoseconds that this thread has worked for any job, and when it began and
    /// last did.
    std::atomic<int64_t> busy = 0;
    std::atomic<int64_t> first_busy = 0;
    std::atomic<int64_t> last_busy = 0;
    /// The nanoseconds in which it kept the others from handing over records.
    std::atomic<int64_t> delivering = 0;
};

/// How a running job stands.
struct JobProgress {
    Phase phase = Phase::idle;
    double seconds = 0;
    /// For a step that has run long enough to tell.
    struct Step {
        double share;
        /// Negative once its planned end has passed.
        double seconds_left;
    };
    std::optional<Step> step{};
};

inline JobProgress progress_of(const Activity& activity, int64_t now) {
    constexpr int64_t second = 1'000'000'000;
    JobProgress progress{activity.phase, seconds_between(activity.start, now)};
    if (const int64_t end = activity.planned_end; end != 0 && now - activity.planned_start > second / 2)
        progress.step = {activity.share, seconds_between(now, end)};
    return progress;
}

using Board = std::span<Activity>;

/// Seconds, summed over the threads, from the start of the first job to the end of the last.
struct Load {
    double busy = 0;
    double idle = 0;
    /// A part of `busy` that only one thread at a time can do.
    double delivering = 0;
};

inline Load load_of(Board board) {
    int64_t busy = 0;
    int64_t delivering = 0;
    int64_t first = INT64_MAX;
    int64_t last = 0;
    for (const Activity& activity : board) {
        if (activity.busy == 0) continue;
        busy += activity.busy;
        delivering += activity.delivering;
        first = std::min<int64_t>(first, activity.first_busy);
        last = std::max<int64_t>(last, activity.last_busy);
    }
    if (busy == 0) return {};
    return {seconds_between(0, busy),
            seconds_between(busy, (last - first) * static_cast<int64_t>(board.size())),
            seconds_between(0, delivering)};
}

}  // namespace jordan
