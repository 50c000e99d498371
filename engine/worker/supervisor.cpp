#include "engine/worker/supervisor.hpp"

#include <fmt/format.h>
#include <poll.h>
#include <sys/wait.h>

#include <algorithm>
#include <csignal>

#include "engine/graph/job_graph.hpp"
#include "engine/machine.hpp"
#include "jobs/text/columns.hpp"

namespace jordan {
namespace {

// Bundles grow while they come back this quickly, and fall back to one job when one is slow. Larger ones
// save messages; smaller ones keep long jobs from queueing on one machine while others stand idle.
constexpr double quick_seconds = 0.05;
constexpr double slow_seconds = 0.5;
constexpr size_t most_jobs_in_a_bundle = 256;

}  // namespace

size_t Supervisor::appetite() const {
    const size_t threads = options_.runner.threads;
    const size_t room = bundle_jobs_ > 1 ? bundles_in_flight(threads) : threads;
    return !is_trying_suspect_ && waiting_.size() + sent_.size() < room ? bundle_jobs_ : 0;
}

void Supervisor::send(Bundle bundle) {
    if (!worker_) worker_ = std::make_unique<WorkerProcess>(options_);
    worker_->channel().post(++last_tag_, bundle.bytes());
    const size_t jobs = bundle.tickets().size();
    sent_.emplace(last_tag_, Sent{std::move(bundle), jobs, {}, monotonic_time()});
}

void Supervisor::wait(int milliseconds, int other_descriptor) {
    for (; !is_trying_suspect_ && !waiting_.empty(); waiting_.pop_front()) send(std::move(waiting_.front()));
    if (sent_.empty() && !suspects_.empty()) {
        end_worker();
        worker_.reset();
        is_trying_suspect_ = true;
        send(std::move(suspects_.front()));
        suspects_.pop_front();
    }
    std::array<pollfd, 2> watched{{{other_descriptor, POLLIN, 0}, {-1, POLLIN, 0}}};
    if (worker_) {
        worker_->channel().flush(false);
        watched[1].fd = worker_->channel().descriptor();
        if (worker_->channel().has_unsent()) watched[1].events |= POLLOUT;
    }
    poll(watched.data(), watched.size(), milliseconds);
}

void Supervisor::receive(const OutcomeSink& sink) {
    while (const std::optional<Channel::Message> message = worker_->channel().receive(false)) {
        const Outcomes outcomes = Outcomes::unpacked(message->bytes);
        Sent& sent = sent_.at(message->tag);
        for (const Outcomes::Mark& mark : outcomes.marks) sent.finished.push_back(mark.line);
        if (sent.finished.size() == sent.jobs) {
            const double seconds = seconds_between(sent.time, monotonic_time());
            if (seconds < quick_seconds)
                bundle_jobs_ = std::min(most_jobs_in_a_bundle, std::max(bundle_jobs_, 2 * sent.jobs));
            if (seconds > slow_seconds) bundle_jobs_ = 1;
            sent_.erase(message->tag);
            is_trying_suspect_ = false;
        }
        sink(outcomes);
    }
}

bool Supervisor::has_overdue_job() const {
    return std::ranges::any_of(worker_->board(), [now = monotonic_time()](const Activity& activity) {
        return activity.deadline < now;
    });
}

void Supervisor::collect(const OutcomeSink& sink) {
    if (!worker_) return;
    receive(sink);
    if (worker_->channel().is_closed() || has_overdue_job()) recover(sink);
}

WorkerProcess::Ending Supervisor::end_worker() {
    const WorkerProcess::Ending ending = worker_ ? worker_->end() : WorkerProcess::Ending{};
    peak_bytes_ = std::max(peak_bytes_, ending.peak_bytes);
    return ending;
}

void Supervisor::stop(const OutcomeSink& sink) {
    end_worker();
    if (worker_) receive(sink);
    worker_.reset();
}

Outcomes Supervisor::blame(const Ticket& ticket, const WorkerProcess::Ending& ending) const {
    const int signal = WIFSIGNALED(ending.status) ? WTERMSIG(ending.status) : 0;
    const std::string limit = size_for_people(static_cast<double>(options_.runner.memory_limit));
    const auto outcome = [&](ErrorKind kind, const std::string& cause) {
        return failed_outcome(ticket, options_.runner, kind, cause);
    };
    if (signal == 0 && WEXITSTATUS(ending.status) == out_of_memory_status) {
        return outcome(ErrorKind::memory,
                       options_.is_limit_given
                           ? fmt::format("the job needs more memory than the limit of {}", limit)
                           : fmt::format("the job needs more memory than the {} at hand", limit));
    }
    // A cgroup's limit arrives as a kill, not as a failed allocation.
    if (signal == SIGKILL && 2 * ending.peak_bytes > usable_memory()) {
        return outcome(ErrorKind::memory,
                       fmt::format("the job was killed while it held {} of memory",
                                   size_for_people(static_cast<double>(ending.peak_bytes))));
    }
    return outcome(ErrorKind::crash,
                   signal != 0 ? fmt::format("the worker died of signal {} ({}), also with this job alone",
                                             signal, strsignal(signal))
                               : fmt::format("the worker ended with status {}, also with this job alone",
                                             WEXITSTATUS(ending.status)));
}

void Supervisor::recover(const OutcomeSink& sink) {
    const bool has_died = worker_->channel().is_closed();
    const int64_t now = monotonic_time();
    const WorkerProcess::Ending ending = end_worker();
    receive(sink);
    // The board has stopped moving, so it can be trusted now.
    const std::unique_ptr<WorkerProcess> ended = std::move(worker_);
    const Board board = ended->board();
    const bool was_alone = std::exchange(is_trying_suspect_, false);
    // If no job was in hand, the first is tried alone all the same, so that deaths cannot go on for ever.
    bool needs_suspect =
        std::ranges::all_of(board, [](const Activity& activity) { return activity.line == 0; });
    for (auto& [tag, sent] : std::exchange(sent_, {})) {
        Bundle again;
        for (const Ticket& ticket : sent.bundle.tickets()) {
            if (std::ranges::count(sent.finished, ticket.line) > 0) continue;
            const auto activity =
                std::ranges::find_if(board, [&](const Activity& each) { return each.line == ticket.line; });
            if (activity != board.end() && activity->deadline < now) {
                sink(
                    failed_outcome(ticket, options_.runner, ErrorKind::timeout,
                                   fmt::format("the job ran past its time limit of {:g} s, in the phase '{}'",
                                               seconds_between(activity->start, activity->deadline),
                                               name_of(activity->phase))));
            } else if (has_died && was_alone) {
                sink(blame(ticket, ending));
            } else if (has_died && (activity != board.end() || std::exchange(needs_suspect, false))) {
                suspects_.emplace_back().add(ticket);
            } else {
                again.add(ticket);
            }
        }
        if (!again.empty()) waiting_.push_back(std::move(again));
    }
    bundle_jobs_ = 1;
}

std::optional<Supervisor::Running> Supervisor::oldest_job() const {
    std::optional<Running> oldest;
    if (!worker_) return oldest;
    for (const Activity& activity : worker_->board()) {
        const uint64_t line = activity.line;
        const JobProgress progress = progress_of(activity, monotonic_time());
        if (line == 0 || (oldest && oldest->progress.seconds > progress.seconds)) continue;
        for (const auto& [tag, sent] : sent_) {
            for (const Ticket& ticket : sent.bundle.tickets()) {
                if (ticket.line == line) oldest = {std::string(ticket.id), progress};
            }
        }
    }
    return oldest;
}

}  // namespace jordan
