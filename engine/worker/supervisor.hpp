// Sees that each job it is given gets exactly one outcome, whatever becomes of the worker.
//
// A job past its deadline stops itself. If it cannot, as inside FLINT, the worker is replaced. If a worker
// dies, the jobs that it was busy with are suspects. Each is run again alone in a fresh worker, once other
// work has run out, and with fewer threads while memory is short. A death there is its own. Jobs that merely
// stood beside are run again as they were.
//
// Where the worker appends to the results, a record counts only once it is reported. What a worker leaves
// beyond that is cut off, so no record is torn or stands twice.
#pragma once

#include <deque>
#include <map>
#include <set>

#include "engine/worker/note.hpp"
#include "engine/worker/worker_process.hpp"

namespace jordan {

using OutcomeSink = std::function<void(const Outcomes&)>;

class Supervisor {
public:
    explicit Supervisor(WorkerOptions options) : options_(std::move(options)) {}

    /// How many jobs the next bundle should hold: many while they are quick, and 0 if there is work enough.
    size_t appetite() const;
    void submit(Bundle bundle) { waiting_.push_back(std::move(bundle)); }
    bool is_idle() const { return waiting_.empty() && sent_.empty() && suspects_.empty(); }

    void send_waiting();
    /// Until the worker or `other_descriptor` has something, or the time is up.
    void wait(int milliseconds, int other_descriptor = -1);
    /// Passes on the outcomes that have come, and deals with deadlines and deaths.
    void collect(const OutcomeSink& sink);
    /// Has the worker save its work and ends it, and passes on what it had finished.
    void stop(const OutcomeSink& sink);

    /// To and from the worker's ledgers.
    void tell(const Note& note);
    std::vector<Note> take_notes() { return std::exchange(notes_, {}); }
    /// The checkpoints of jobs that have succeeded. Some seconds later their records are surely on the disk,
    /// and they are removed. These are the ones that are left, for when that is known sooner.
    std::vector<std::string> spent_checkpoints() const;

    struct Running {
        std::string id;
        JobProgress progress;
    };
    /// The job that has been running longest.
    std::optional<Running> oldest_job() const;
    /// Of the worker that is running.
    Load load() const { return worker_ ? load_of(worker_->board()) : Load(); }
    /// Of the workers that have ended.
    size_t peak_bytes() const { return peak_bytes_; }

private:
    struct Sent {
        Bundle bundle;
        size_t jobs;
        std::vector<uint64_t> finished;
        int64_t time;
    };

    struct Suspect {
        Bundle bundle;
        size_t threads;
    };

    void send(Bundle bundle);
    void receive(const OutcomeSink& sink);
    /// True if one says that all is saved.
    bool receive_notes();
    void ask_to_save();
    void take_back_results();
    bool has_stuck_job() const;
    WorkerProcess::Ending end_worker();
    void start_worker(size_t threads);
    void recover(const OutcomeSink& sink);
    Outcomes blame(const Ticket& ticket, const WorkerProcess::Ending& ending) const;

    WorkerOptions options_;
    std::unique_ptr<WorkerProcess> worker_;
    std::deque<Bundle> waiting_;
    std::map<uint64_t, Sent> sent_;
    std::deque<Suspect> suspects_;
    bool is_trying_suspect_ = false;
    /// Of the worker that is running.
    size_t threads_ = 0;
    /// While a worker appends to the results: their size with all that it has reported.
    std::optional<size_t> reported_size_;
    std::vector<Note> notes_;
    /// The lines of the jobs that other ranks know of.
    std::set<uint64_t> offered_;
    std::deque<std::pair<int64_t, std::string>> spent_;
    uint64_t last_tag_ = 0;
    size_t bundle_jobs_ = 1;
    size_t peak_bytes_ = 0;
};

}  // namespace jordan
