// The parallel loops of one job, as oneTBB tasks, and the account of its time by phase.
#pragma once

#include <atomic>

#include "engine/graph/trace.hpp"
#include "jobs/records/record.hpp"

namespace jordan {

class JobTasks : public Tasks {
public:
    /// Who looks on. Each costs time, so each may be absent.
    struct Watchers {
        bool timings = false;
        Trace* trace = nullptr;
        /// Shows the latest phase to another process.
        std::atomic<Phase>* phase = nullptr;
    };

    JobTasks(std::string_view id, size_t width, const Watchers& watchers)
        : id_(id), width_(width), watchers_(watchers) {}

    size_t width() const override { return width_; }
    void for_each(size_t count, const std::function<void(size_t)>& body) override;
    Phase switch_to(Phase phase) override;

    /// Summed over the threads.
    PhaseSeconds seconds() const;

private:
    std::string_view id_;
    size_t width_;
    Watchers watchers_;
    std::array<std::atomic<int64_t>, phase_names.size()> nanoseconds_{};
};

/// Of the calling thread in its arena, from 0.
size_t thread_index();

}  // namespace jordan
