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
};

/// How a running job stands.
struct JobProgress {
    Phase phase = Phase::idle;
    double seconds = 0;
    /// For a step that has run long enough to tell.
    struct Step {
        double share;
        double seconds_left;
    };
    std::optional<Step> step{};
};

inline JobProgress progress_of(const Activity& activity, int64_t now) {
    constexpr int64_t second = 1'000'000'000;
    JobProgress progress{activity.phase, seconds_between(activity.start, now)};
    if (const int64_t end = activity.planned_end; end != 0 && now - activity.planned_start > second / 2)
        progress.step = {activity.share, std::max(0.0, seconds_between(now, end))};
    return progress;
}

using Board = std::span<Activity>;

}  // namespace jordan
