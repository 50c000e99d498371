#include "engine/worker/supervisor.hpp"

#include <fmt/format.h>
#include <poll.h>
#include <sys/wait.h>

#include <algorithm>
#include <csignal>

#include "engine/graph/job_graph.hpp"
#include "engine/graph/job_tasks.hpp"
#include "engine/machine.hpp"
#include "jobs/manifest/extent.hpp"
#include "jobs/text/columns.hpp"

namespace jordan {
namespace {

// Bundles grow while they come back this quickly, and fall back to one job when one is slow. Larger ones
// save messages; smaller ones keep long jobs from queueing on one machine while others stand idle.
constexpr double quick_seconds = 0.05;
constexpr double slow_seconds = 0.5;
constexpr size_t most_jobs_in_a_bundle = 1024;

/// A job past its deadline has this many nanoseconds to reach a throw_if_stopped.
constexpr int64_t grace = 250'000'000;

/// A kill wastes the work of the jobs beside. So it waits as long again as they had run, but no longer than
/// this.
constexpr int64_t longest_reprieve = 60'000'000'000;

/// A worker that is to be ended has this long to save, and a spent checkpoint stays this long.
constexpr int64_t time_to_save = 1'000'000'000;
constexpr int64_t time_to_sync = 5'000'000'000;

/// A cgroup's limit arrives as a kill, not as a failed allocation.
bool was_killed_for_memory(const WorkerProcess::Ending& ending) {
    return WIFSIGNALED(ending.status) && WTERMSIG(ending.status) == SIGKILL &&
           2 * ending.peak_bytes > usable_memory();
}

bool ran_out_of_memory(const WorkerProcess::Ending& ending) {
    return WIFEXITED(ending.status) && WEXITSTATUS(ending.status) == out_of_memory_status;
}

}  // namespace

size_t Supervisor::appetite() const {
    const size_t threads = options_.runner.threads;
    const size_t room = bundle_jobs_ > 1 ? bundles_in_flight(threads) : threads;
    return !is_trying_suspect_ && waiting_.size() + sent_.size() < room ? bundle_jobs_ : 0;
}

void Supervisor::start_worker(size_t threads) {
    end_worker();
    WorkerOptions options = options_;
    options.runner.threads = threads_ = threads;
    if (options.results != nullptr) reported_size_ = options.results->size();
    worker_ = std::make_unique<WorkerProcess>(options);
}

void Supervisor::send(Bundle bundle) {
    if (!worker_ || (!is_trying_suspect_ && threads_ != options_.runner.threads))
        start_worker(options_.runner.threads);
    worker_->channel().post(++last_tag_, bundle.bytes());
    const size_t jobs = bundle.size();
    sent_.emplace(last_tag_, Sent{std::move(bundle), jobs, {}, monotonic_time()});
}

void Supervisor::send_waiting() {
    for (; !is_trying_suspect_ && !waiting_.empty(); waiting_.pop_front()) send(std::move(waiting_.front()));
    if (sent_.empty() && !suspects_.empty()) {
        start_worker(suspects_.front().threads);
        is_trying_suspect_ = true;
        send(std::move(suspects_.front().bundle));
        suspects_.pop_front();
    }
    if (!worker_) return;
    worker_->channel().flush();
    worker_->notes().flush();
}

void Supervisor::wait(int milliseconds, int other_descriptor) {
    const auto watch = [](const Channel& channel) {
        return pollfd{channel.is_closed() ? -1 : channel.descriptor(),
                      static_cast<short>(POLLIN | (channel.has_unsent() ? POLLOUT : 0)), 0};
    };
    std::vector<pollfd> watched{{other_descriptor, POLLIN, 0}};
    if (worker_) watched.insert(watched.end(), {watch(worker_->channel()), watch(worker_->notes())});
    poll(watched.data(), watched.size(), milliseconds);
}

void Supervisor::take_back_results() {
    const std::optional<size_t> size = std::exchange(reported_size_, std::nullopt);
    if (size && options_.results->size() > *size && !options_.results->cut_to(*size))
        options_.results->fail("cut off its torn last line");
}

void Supervisor::receive(const OutcomeSink& sink) {
    while (std::optional<Channel::Message> message = worker_->channel().receive(false)) {
        const Outcomes outcomes = Outcomes::unpacked(std::move(message->bytes));
        Sent& sent = sent_.at(message->tag);
        if (!outcomes.text.empty()) take_back_results();
        sent.finished.reserve(sent.jobs);
        for (const Outcomes::Mark& mark : outcomes.marks) {
            sent.finished.push_back(mark.line);
            if (reported_size_) *reported_size_ += mark.length;
        }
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

void Supervisor::tell(const Note& note) {
    if (worker_) worker_->notes().post(0, note.packed());
}

bool Supervisor::receive_notes() {
    bool is_saved = false;
    while (const std::optional<Channel::Message> message = worker_->notes().receive(false)) {
        Note note = Note::unpacked(message->bytes);
        is_saved = is_saved || note.kind == Note::Kind::save;
        if (note.kind == Note::Kind::succeeded && !note.text.empty())
            spent_.emplace_back(monotonic_time(), note.text);
        if (note.kind == Note::Kind::opened) offered_.insert(note.line);
        const bool is_last = note.kind == Note::Kind::closed || note.kind == Note::Kind::succeeded;
        if (is_last ? offered_.erase(note.line) > 0 : offered_.contains(note.line))
            notes_.push_back(std::move(note));
    }
    for (; !spent_.empty() && monotonic_time() > spent_.front().first + time_to_sync; spent_.pop_front())
        remove_checkpoint(spent_.front().second);
    return is_saved;
}

void Supervisor::ask_to_save() {
    if (!worker_) return;
    Channel& notes = worker_->notes();
    tell({Note::Kind::save});
    for (const int64_t end = monotonic_time() + time_to_save; !notes.is_closed() && monotonic_time() < end;) {
        notes.flush();
        pollfd watched{notes.descriptor(), POLLIN, 0};
        poll(&watched, 1, 1);
        if (receive_notes()) return;
    }
}

std::vector<std::string> Supervisor::spent_checkpoints() const {
    std::vector<std::string> folders;
    for (const auto& [time, folder] : spent_) folders.push_back(folder);
    return folders;
}

bool Supervisor::has_stuck_job() const {
    const int64_t now = monotonic_time();
    int64_t first_deadline = now;
    int64_t first_start = now;
    for (const Activity& activity : worker_->board()) {
        const int64_t deadline = activity.deadline;
        first_deadline = std::min(first_deadline, deadline);
        if (activity.line != 0 && deadline >= now)
            first_start = std::min<int64_t>(first_start, activity.start);
    }
    return now >
           first_deadline + grace + std::clamp<int64_t>(first_deadline - first_start, 0, longest_reprieve);
}

void Supervisor::collect(const OutcomeSink& sink) {
    if (!worker_) return;
    receive(sink);
    receive_notes();
    if (worker_->channel().is_closed() || has_stuck_job()) recover(sink);
}

WorkerProcess::Ending Supervisor::end_worker() {
    const WorkerProcess::Ending ending = worker_ ? worker_->end() : WorkerProcess::Ending{};
    peak_bytes_ = std::max(peak_bytes_, ending.peak_bytes);
    if (worker_) receive_notes();
    for (const uint64_t line : std::exchange(offered_, {})) notes_.push_back({Note::Kind::closed, line});
    return ending;
}

void Supervisor::stop(const OutcomeSink& sink) {
    if (!sent_.empty()) ask_to_save();
    end_worker();
    if (worker_) receive(sink);
    take_back_results();
    worker_.reset();
}

Outcomes Supervisor::blame(const Ticket& ticket, const WorkerProcess::Ending& ending) const {
    const int signal = WIFSIGNALED(ending.status) ? WTERMSIG(ending.status) : 0;
    const std::string limit = size_for_people(static_cast<double>(options_.runner.memory_limit));
    const auto outcome = [&](ErrorKind kind, const std::string& cause) {
        return failed_outcome(ticket, options_.runner, kind, cause);
    };
    if (ran_out_of_memory(ending)) {
        return outcome(ErrorKind::memory,
                       options_.is_limit_given
                           ? fmt::format("the job needs more memory than the limit of {}", limit)
                           : fmt::format("the job needs more memory than the {} at hand", limit));
    }
    if (was_killed_for_memory(ending)) {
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
    if (!has_died) ask_to_save();
    const WorkerProcess::Ending ending = end_worker();
    receive(sink);
    take_back_results();
    // The board has stopped moving, so it can be trusted now.
    const std::unique_ptr<WorkerProcess> ended = std::move(worker_);
    const Board board = ended->board();
    const bool was_alone = std::exchange(is_trying_suspect_, false);
    // If no job was in hand, the first is tried alone all the same, so that deaths cannot go on for ever.
    bool needs_suspect =
        std::ranges::all_of(board, [](const Activity& activity) { return activity.line == 0; });
    for (auto& [tag, sent] : std::exchange(sent_, {})) {
        Bundle again;
        const Bundle jobs = with_lines(std::move(sent.bundle), options_.manifest);
        for (const Ticket& ticket : jobs.tickets()) {
            if (std::ranges::count(sent.finished, ticket.line) > 0) continue;
            const auto activity =
                std::ranges::find_if(board, [&](const Activity& each) { return each.line == ticket.line; });
            if (activity != board.end() && activity->deadline < now) {
                sink(failed_outcome(
                    ticket, options_.runner, ErrorKind::timeout,
                    overrun_message(seconds_between(activity->start, activity->deadline), activity->phase)));
            } else if (has_died && was_alone && threads_ > 1 &&
                       (ran_out_of_memory(ending) || was_killed_for_memory(ending))) {
                suspects_.emplace_back(Suspect{{}, (threads_ + 3) / 4}).bundle.add(ticket);
            } else if (has_died && was_alone) {
                sink(blame(ticket, ending));
            } else if (has_died && (activity != board.end() || std::exchange(needs_suspect, false))) {
                suspects_.emplace_back(Suspect{{}, threads_}).bundle.add(ticket);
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
    uint64_t oldest_line = 0;
    if (!worker_) return oldest;
    for (const Activity& activity : worker_->board()) {
        const uint64_t line = activity.line;
        const JobProgress progress = progress_of(activity, monotonic_time());
        if (line == 0 || (oldest && oldest->progress.seconds > progress.seconds)) continue;
        oldest = {"", progress};
        oldest_line = line;
    }
    for (const auto& [tag, sent] : sent_) {
        // Only the bundle with that line is read.
        const std::optional<Extent> extent = sent.bundle.extent();
        if (extent && (oldest_line - extent->first_line) / extent->stride >= extent->jobs) continue;
        const Bundle jobs = with_lines(sent.bundle, options_.manifest);
        for (const Ticket& ticket : jobs.tickets()) {
            if (oldest && ticket.line == oldest_line)
                return Running{std::string(ticket.id), oldest->progress};
        }
    }
    return std::nullopt;
}

}  // namespace jordan
