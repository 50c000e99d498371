#include "engine/graph/job_tasks.hpp"

#include <fmt/format.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include "engine/machine.hpp"
#include "engine/threads.hpp"
#include "jobs/text/columns.hpp"

namespace jordan {
namespace {

struct ThreadState {
    Phase phase = Phase::idle;
    int64_t since = 0;
    bool is_in_loop = false;
};
thread_local ThreadState this_thread;

void count_busy(Activity& own, bool was_in_phase, int64_t now) {
    if (own.first_busy == 0) own.last_busy = own.first_busy = now;
    const int64_t passed = now - own.last_busy.exchange(now, std::memory_order_relaxed);
    if (was_in_phase) own.busy.fetch_add(passed, std::memory_order_relaxed);
}

}  // namespace

Events& latest_events() {
    thread_local Events events;
    return events;
}

size_t thread_index() {
    return std::max(0, tbb::this_task_arena::current_thread_index());
}

Phase JobTasks::switch_to(Phase phase) {
    ThreadState& state = this_thread;
    if (phase == state.phase) return phase;
    free_caches_with_thread();
    if (watchers_.activity != nullptr && phase != Phase::idle && phase != Phase::other)
        watchers_.activity->phase.store(phase, std::memory_order_relaxed);
    if (watchers_.timings || watchers_.trace != nullptr || !watchers_.load.empty()) {
        const int64_t now = monotonic_time();
        if (!watchers_.load.empty())
            count_busy(watchers_.load[thread_index()], state.phase != Phase::idle, now);
        if (state.phase != Phase::idle) {
            nanoseconds_[static_cast<size_t>(state.phase)] += now - state.since;
            if (watchers_.trace != nullptr)
                latest_events() = {watchers_.trace->add(static_cast<int>(thread_index()),
                                                        name_of(state.phase), id_, state.since, now,
                                                        latest_events())};
        }
        state.since = now;
    }
    return std::exchange(state.phase, phase);
}

void JobTasks::cut_event() {
    if (watchers_.trace != nullptr) switch_to(switch_to(Phase::idle));
}

void JobTasks::trace_task(const Events& fork, Events& ends, const std::function<void()>& task) {
    latest_events() = fork;
    task();
    cut_event();
    const std::lock_guard lock(accounting_);
    std::ranges::copy(latest_events(), std::back_inserter(ends));
}

std::string overrun_message(double seconds, Phase phase) {
    return fmt::format("the job ran past its time limit of {:g} s, in the phase '{}'", seconds,
                       name_of(phase));
}

void JobTasks::limit_time(int64_t start, double seconds) {
    time_limit_ = seconds;
    deadline_ = start + static_cast<int64_t>(std::min(seconds, 1e9) * 1e9);
    if (watchers_.activity != nullptr)
        watchers_.activity->deadline.store(deadline_, std::memory_order_release);
}

void JobTasks::stop_if_asked() const {
    if (token_.stop_requested()) throw Stopped{ErrorKind::cancelled, "the job was cancelled"};
    if (deadline_ != INT64_MAX && monotonic_time() > deadline_)
        throw Stopped{ErrorKind::timeout, overrun_message(time_limit_, this_thread.phase)};
}

void JobTasks::for_each(size_t count, const std::function<void(size_t)>& body) {
    std::atomic<size_t> next = 0;
    const size_t grain = 1 + count / (64 * width_);
    const auto take = [&](size_t first, size_t end) {
        for (size_t i = first; i < end; ++i) {
            stop_if_asked();
            body(i);
        }
    };
    if (count <= 1 || width_ == 1) return take(0, count);
    const Phase phase = this_thread.phase;
    const PhaseScope waiting(*this, Phase::idle);
    const Events fork = watchers_.trace != nullptr ? latest_events() : Events();
    Events ends;
    const auto take_turns = [&] {
        for (size_t first = 0; (first = next.fetch_add(grain, std::memory_order_relaxed)) < count;) {
            const auto task = [&] { take(first, std::min(count, first + grain)); };
            watchers_.trace != nullptr ? trace_task(fork, ends, task) : task();
        }
    };
    // At most `width_` threads take the tasks, in their order.
    const auto work = [&](size_t /*thread*/) {
        if (next >= count) return;
        if (watchers_.trace != nullptr) latest_events() = fork;
        const PhaseScope working(*this, phase);
        const StopScope stoppable(this);
        const bool was_in_loop = std::exchange(this_thread.is_in_loop, true);
        try {
            take_turns();
        } catch (...) {
            next = count;
            this_thread.is_in_loop = was_in_loop;
            throw;
        }
        this_thread.is_in_loop = was_in_loop;
    };
    // With a context of its own, so that an exception elsewhere cannot make this loop return with half its
    // work done.
    const auto loop = [&] {
        tbb::task_group_context context(tbb::task_group_context::isolated);
        tbb::parallel_for(size_t{0}, std::min(count, width_), work, tbb::simple_partitioner(), context);
    };
    // A thread that waits here must not pick up a whole other job, but it helps with the loops within this
    // one.
    this_thread.is_in_loop ? loop() : tbb::this_task_arena::isolate(loop);
    if (watchers_.trace != nullptr) latest_events() = std::move(ends);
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

double JobTasks::memory_at_hand() const {
    return static_cast<double>(memory_limit_ > 0 ? memory_limit_ : usable_memory());
}

// Each thread may be asking for another job. Together they get a quarter.
bool JobTasks::can_spare(double bytes) const {
    return 4 * bytes * tbb::this_task_arena::max_concurrency() <= memory_at_hand();
}

void JobTasks::require_memory(double bytes, std::string_view purpose, std::string_view advice) {
    // Asking the machine would cost a small job more than its work.
    if (bytes < 0x1p20) return;
    const double at_hand = memory_at_hand();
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
