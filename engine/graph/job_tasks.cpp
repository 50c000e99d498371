#include "engine/graph/job_tasks.hpp"

#include <fmt/format.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include "engine/machine.hpp"
#include "jobs/text/columns.hpp"

namespace jordan {
namespace {

struct ThreadState {
    Phase phase = Phase::idle;
    int64_t since = 0;

    ThreadState() = default;
    ThreadState(const ThreadState&) = delete;
    ThreadState& operator=(const ThreadState&) = delete;
    // FLINT's caches are per thread, and only that thread can free them.
    ~ThreadState() { flint_cleanup(); }
};
thread_local ThreadState this_thread;

}  // namespace

size_t thread_index() {
    return std::max(0, tbb::this_task_arena::current_thread_index());
}

Phase JobTasks::switch_to(Phase phase) {
    ThreadState& state = this_thread;
    if (phase == state.phase) return phase;
    if (watchers_.activity != nullptr && phase != Phase::idle)
        watchers_.activity->phase.store(phase, std::memory_order_relaxed);
    if (watchers_.timings || watchers_.trace != nullptr) {
        const int64_t now = monotonic_time();
        if (state.phase != Phase::idle) {
            nanoseconds_[static_cast<size_t>(state.phase)] += now - state.since;
            if (watchers_.trace != nullptr)
                watchers_.trace->add(static_cast<int>(thread_index()), name_of(state.phase), id_, state.since,
                                     now);
        }
        state.since = now;
    }
    return std::exchange(state.phase, phase);
}

void JobTasks::for_each(size_t count, const std::function<void(size_t)>& body) {
    if (count <= 1 || width_ == 1) return Tasks::for_each(count, body);
    const Phase phase = this_thread.phase;
    const PhaseScope waiting(*this, Phase::idle);
    // Isolated, so that a thread that waits here does not pick up a whole other job. With a context of its
    // own, so that an exception elsewhere cannot make this loop return with half its work done.
    tbb::this_task_arena::isolate([&] {
        tbb::task_group_context context(tbb::task_group_context::isolated);
        const size_t grain = 1 + count / (64 * width_);
        tbb::parallel_for(
            tbb::blocked_range<size_t>(0, count, grain),
            [&](const tbb::blocked_range<size_t>& range) {
                const PhaseScope working(*this, phase);
                for (size_t i = range.begin(); i < range.end(); ++i) body(i);
            },
            tbb::simple_partitioner(), context);
    });
}

void JobTasks::account(double planned, double done) {
    Activity* const activity = watchers_.activity;
    if (activity == nullptr) return;
    const std::lock_guard lock(accounting_);
    const int64_t now = monotonic_time();
    if (planned_ == 0) activity->planned_start = now;
    planned_ += planned;
    done_ += done;
    // The sums are rounded, and work that is called off leaves its rounding behind.
    if (planned_ - done_ <= 1e-9 * (planned_ + std::abs(planned))) planned_ = done_ = 0;
    const double share = done_ > 0 ? done_ / planned_ : 0;
    const auto elapsed = static_cast<double>(now - activity->planned_start);
    activity->share = share;
    activity->planned_end =
        share > 0 ? activity->planned_start + static_cast<int64_t>(std::min(elapsed / share, 1e18)) : 0;
}

void JobTasks::require_memory(double bytes, std::string_view purpose, std::string_view advice) {
    // Asking the machine would cost a small job more than its work.
    if (bytes < 0x1p20) return;
    const auto at_hand = static_cast<double>(memory_limit_ > 0 ? memory_limit_ : usable_memory());
    if (bytes <= at_hand) return;
    throw Failure(ErrorKind::memory,
                  fmt::format("{} would need at least {} of memory, and the job may have {}; {}", purpose,
                              size_for_people(bytes), size_for_people(at_hand), advice));
}

PhaseSeconds JobTasks::seconds() const {
    PhaseSeconds seconds{};
    for (size_t phase = 0; phase < seconds.size(); ++phase)
        seconds[phase] = seconds_between(0, nanoseconds_[phase]);
    return seconds;
}

}  // namespace jordan
