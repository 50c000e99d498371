#include "engine/batch/batch.hpp"

#include <ctime>
#include "engine/batch/signals.hpp"
#include "engine/machine.hpp"

namespace jordan {
namespace {

/// Deadlines are kept to about this many milliseconds.
constexpr int tick_milliseconds = 10;

/// MPI has no descriptor to wait on, and its blocking calls spin. So helpers are looked after this often, and
/// less often once they only pass on pieces of long jobs.
constexpr int helper_milliseconds = 1;
constexpr int crew_milliseconds = 4;

/// On the processor. A clock would also count the time in which the workers had all cores.
double seconds_of_this_thread() {
    timespec now{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

/// Feeds the supervisor. False if it wants more and the queue is only slow to find it.
bool feed(JobQueue& queue, Supervisor& supervisor) {
    for (size_t jobs = supervisor.appetite(); jobs > 0 && !queue.at_end(); jobs = supervisor.appetite()) {
        Bundle bundle = queue.take_for_worker(jobs, true);
        if (bundle.empty()) return false;
        supervisor.submit(std::move(bundle));
    }
    return true;
}

}  // namespace

WorkerOptions worker_options(BatchContext context, Style style, size_t threads, size_t memory_limit,
                             double share) {
    // The rest is for the parent, the libraries and the files' cache.
    const auto at_hand = static_cast<size_t>(0.9 * static_cast<double>(usable_memory()));
    const bool is_given = memory_limit > 0 && memory_limit < at_hand;
    const size_t limit = is_given ? memory_limit : at_hand;
    return {{std::move(context), style, threads,
             std::min(static_cast<double>(limit), share * static_cast<double>(at_hand)), limit},
            is_given};
}

BatchEnd run_batch(JobQueue& queue, const WorkerOptions& options, const BatchHooks& hooks) {
    WorkerOptions own = options;
    own.manifest = queue.manifest();
    // What helpers send is written by this process, and two writers could not tell whose line is torn.
    own.results = hooks.helpers == nullptr ? hooks.results : nullptr;
    Helpers* const helpers = hooks.helpers;
    if (helpers != nullptr) own.runner.role = helpers->start(own);
    Supervisor supervisor(own);
    Progress progress(hooks.is_quiet);
    BatchEnd end;
    const double seconds_before = seconds_of_this_thread();
    const OutcomeSink sink = [&](const Outcomes& outcomes) {
        if (hooks.shares_terminal) progress.clear();
        hooks.sink(outcomes);
        for (const Outcomes::Mark& mark : outcomes.marks) end.tally.add(mark.has_failed, mark.has_warnings);
    };
    for (int64_t woke = monotonic_time();; supervisor.collect(sink)) {
        const bool is_fed = feed(queue, supervisor);
        const bool has_served = helpers != nullptr && helpers->serve(queue, supervisor, sink);
        end.was_stopped = helpers != nullptr && helpers->want_to_stop();
        if (!end.was_stopped && queue.at_end() && supervisor.is_idle() &&
            (helpers == nullptr || helpers->are_finished()))
            break;
        end.was_stopped = end.was_stopped || is_asked_to_stop();
        if (end.was_stopped) break;

        supervisor.send_waiting();
        if (progress.is_due()) progress.show(end.tally, queue.expected_jobs(), supervisor.oldest_job());

        if (options.trace != nullptr) {
            options.trace->add(Trace::coordinator, "coordinate", "", woke, monotonic_time());
            options.trace->flush();
        }
        const bool is_busy = has_served || (!is_fed && queue.descriptor() < 0);
        const int pause = helpers == nullptr ? tick_milliseconds
                          : queue.at_end()   ? crew_milliseconds
                                             : helper_milliseconds;
        supervisor.wait(is_busy ? 0 : pause, is_fed ? -1 : queue.descriptor());
        woke = monotonic_time();
    }
    end.coordinating_seconds = seconds_of_this_thread() - seconds_before;
    end.load = supervisor.load();
    supervisor.stop(sink);
    if (helpers != nullptr) helpers->stop(sink);
    end.seconds = progress.seconds();
    end.worker_peak_bytes = supervisor.peak_bytes();
    end.spent_checkpoints = supervisor.spent_checkpoints();
    return end;
}

}  // namespace jordan
