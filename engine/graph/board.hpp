// What each thread of a worker is busy with, in memory that its supervisor can read even after a crash.
#pragma once

#include <atomic>
#include <span>

#include "core/base/tasks.hpp"

namespace jordan {

/// On a cache line of its own.
struct alignas(64) Activity {
    /// The job's line in the manifest, or 0 if the thread leads no job.
    std::atomic<uint64_t> line = 0;
    std::atomic<int64_t> start = 0;
    std::atomic<int64_t> deadline = INT64_MAX;
    std::atomic<Phase> phase = Phase::idle;
};

using Board = std::span<Activity>;

}  // namespace jordan
