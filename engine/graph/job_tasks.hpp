// The parallel loops of one job, as oneTBB tasks, and the account of its time by phase.
#pragma once

#include <atomic>
#include <mutex>
#include <stop_token>

#include "core/base/stop.hpp"
#include "engine/graph/board.hpp"
#include "engine/graph/trace.hpp"
#include "jobs/records/record.hpp"

namespace jordan {

/// Events of a trace, by their numbers.
using Events = std::vector<uint64_t>;

/// Those that the next event of the calling thread waits for.
Events& latest_events();

class JobTasks : public Tasks, public Stopper {
public:
    /// Who looks on. Each costs time, so each may be absent.
    struct Watchers {
        bool timings = false;
        Trace* trace = nullptr;
        /// Shows the latest phase, and the progress, to another process.
        Activity* activity = nullptr;
        /// Where each thread counts the time that it is busy.
        Board load{};
    };

    /// A `memory_limit` of 0 is what the machine has.
    JobTasks(std::string_view id, size_t width, const Watchers& watchers, size_t memory_limit = 0)
        : id_(id), width_(width), watchers_(watchers), memory_limit_(memory_limit) {}

    /// From now on the job ends at its next throw_if_stopped, once this many seconds have passed since
    /// `start`.
    void limit_time(int64_t start, double seconds);
    /// Likewise once the token asks for it.
    void heed(std::stop_token token) { token_ = std::move(token); }
    void stop_if_asked() const override;
    void keep_in(Ledger* ledger) { ledger_ = ledger; }

    size_t width() const override { return width_; }
    void for_each(size_t count, const std::function<void(size_t)>& body) override;
    Phase switch_to(Phase phase) override;
    void plan(double work) override { account(work, 0); }
    void advance(double work) override { account(0, work); }
    void require_memory(double bytes, std::string_view purpose, std::string_view advice) override;
    bool can_spare(double bytes) const override;

    Ledger* ledger() override { return ledger_; }

    /// Ends the event of the calling thread in the trace, and begins the next.
    void cut_event();

    /// Summed over the threads.
    PhaseSeconds seconds() const;

private:
    /// A task of a loop, as events of its own.
    void trace_task(const Events& fork, Events& ends, const std::function<void()>& task);
    void account(double planned, double done);
    double memory_at_hand() const;

    std::string_view id_;
    size_t width_;
    Watchers watchers_;
    size_t memory_limit_;
    double time_limit_ = 0;
    int64_t deadline_ = INT64_MAX;
    std::stop_token token_;
    Ledger* ledger_ = nullptr;
    std::mutex accounting_;
    double planned_ = 0;
    double done_ = 0;
    std::array<std::atomic<int64_t>, phase_names.size()> nanoseconds_{};
};

std::string overrun_message(double seconds, Phase phase);

/// Of the calling thread in its arena, from 0.
size_t thread_index();

}  // namespace jordan
