#include "engine/mpi/ranks.hpp"

#include <sched.h>

#include "engine/batch/signals.hpp"

namespace jordan {

World World::join() {
    World world;
    MPI_Comm_rank(MPI_COMM_WORLD, &world.rank);
    MPI_Comm_size(MPI_COMM_WORLD, &world.size);
    MPI_Comm node = MPI_COMM_NULL;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
    int ranks = 1;
    MPI_Comm_size(node, &ranks);
    cpu_set_t cores;
    if (sched_getaffinity(0, sizeof cores, &cores) != 0) std::memset(&cores, 0xFF, sizeof cores);
    MPI_Allreduce(MPI_IN_PLACE, &cores, sizeof cores, MPI_BYTE, MPI_BOR, node);
    world.node = {static_cast<size_t>(ranks), std::min<size_t>(CPU_COUNT(&cores), machine_cores())};
    MPI_Comm_free(&node);
    return world;
}

void Coordinator::tell_all(Topic topic, const std::string& bytes) {
    for (int rank = 1; rank < size_; ++rank) mailbox_.send(rank, topic, bytes);
}

Coordinator::Coordinator(const World& world)
    : size_(world.size),
      working_(world.size - 1),
      present_(working_),
      crews_([this](int rank, const Note& note) {
          rank == 0 ? own_notes_.push_back(note) : mailbox_.send(rank, Topic::note, note.packed());
      }) {}

Role Coordinator::start(const WorkerOptions& options) {
    std::string bytes;
    pack(bytes, options.runner.style);
    pack(bytes, options.manifest != nullptr ? options.manifest->stamp() : File::Stamp());
    pack_context(bytes, options.runner.context);
    tell_all(Topic::start, bytes);
    member_.emplace(options, [this](const Note& note) { crews_.take(0, note); });
    return size_ > 1 ? Role::owner : Role::alone;
}

void Coordinator::take(Mailbox::Letter letter, const OutcomeSink& sink) {
    std::string_view bytes = letter.bytes;
    switch (letter.topic) {
        case Topic::request: requests_.emplace_back(letter.rank, unpack<Appetite>(bytes)); break;
        case Topic::outcomes: sink(Outcomes::unpacked(std::move(letter.bytes))); break;
        case Topic::note: crews_.take(letter.rank, Note::unpacked(bytes)); break;
        case Topic::stopped: want_to_stop_ = true; break;
        case Topic::gone: --present_; break;
        default: --working_;
    }
}

bool Coordinator::serve(JobQueue& queue, Supervisor& own, const OutcomeSink& sink) {
    bool was_busy = false;
    // Requests are answered in between, however many records come.
    for (int letters = 0; letters < 2 * size_; ++letters) {
        std::optional<Mailbox::Letter> letter = mailbox_.receive();
        if (!letter) break;
        take(std::move(*letter), sink);
        was_busy = true;
    }
    member_.value().serve(own, queue.at_end() && own.is_idle());
    for (const Note& note : std::exchange(own_notes_, {})) member_.value().take(note, own);
    for (; !requests_.empty(); requests_.pop_front()) {
        const auto [rank, request] = requests_.front();
        const Bundle bundle = queue.take_for_worker(request.jobs, request.shares_manifest);
        if (bundle.empty() && !queue.at_end()) return was_busy || queue.descriptor() < 0;
        mailbox_.send(rank, bundle.empty() ? Topic::no_more : Topic::bundle, bundle.bytes());
    }
    // At the end, a whole crew may wait for a letter.
    return was_busy || (queue.at_end() && mailbox_.is_receiving());
}

void Coordinator::stop(const OutcomeSink& sink) {
    if (!are_finished()) tell_all(Topic::stop);
    if (member_) member_->stop();
    while (!are_finished()) take(mailbox_.await(), sink);
}

void Coordinator::dismiss(bool are_results_safe) {
    const OutcomeSink unsaved = [](const Outcomes& /*unsaved*/) {};
    stop(unsaved);
    std::string bytes;
    pack(bytes, are_results_safe);
    tell_all(Topic::farewell, bytes);
    while (present_ > 0) take(mailbox_.await(), unsaved);
    mailbox_.drain();
}

namespace {

/// A rank other than 0, during a batch.
class Follower {
public:
    Follower(Mailbox& mailbox, const WorkerOptions& options)
        : mailbox_(mailbox),
          supervisor_(options),
          member_(options, [&mailbox](const Note& note) { mailbox.send(0, Topic::note, note.packed()); }),
          shares_manifest_(options.manifest != nullptr) {}

    /// Until it is stopped, or the run is over. Gives the farewell, if that has come.
    std::optional<Mailbox::Letter> work() {
        const OutcomeSink sink = [&](const Outcomes& outcomes) {
            mailbox_.send(0, Topic::outcomes, outcomes.packed_marks() + outcomes.text);
        };
        for (read_letters(); !last_ && !is_asked_to_stop(); read_letters()) {
            ask_for_jobs();
            supervisor_.send_waiting();
            const bool has_run_out = !has_more_ && supervisor_.is_idle();
            if (has_run_out) finish();
            member_.serve(supervisor_, has_run_out);
            // Only an answer, or a message on its way, is worth waking very often for.
            (member_.helper() != nullptr ? *member_.helper() : supervisor_)
                .wait(has_asked_ || mailbox_.is_sending() || mailbox_.is_receiving() ? 1 : 4);
            supervisor_.collect(sink);
        }
        supervisor_.stop(sink);
        member_.stop();
        if (!last_) mailbox_.send(0, Topic::stopped);
        finish();
        return last_ && last_->topic == Topic::farewell ? last_ : std::nullopt;
    }

    std::vector<std::string> spent_checkpoints() const { return supervisor_.spent_checkpoints(); }

private:
    void read_letters() {
        while (std::optional<Mailbox::Letter> letter = last_ ? std::nullopt : mailbox_.receive()) {
            if (letter->topic == Topic::note) {
                member_.take(Note::unpacked(letter->bytes), supervisor_);
            } else if (letter->topic == Topic::stop || letter->topic == Topic::farewell) {
                last_ = std::move(letter);
            } else {
                has_asked_ = false;
                has_more_ = letter->topic == Topic::bundle;
                if (has_more_) supervisor_.submit(Bundle(std::move(letter->bytes)));
            }
        }
    }

    void ask_for_jobs() {
        const size_t jobs = supervisor_.appetite();
        if (jobs == 0 || !has_more_ || std::exchange(has_asked_, true)) return;
        std::string bytes;
        pack(bytes, Appetite{jobs, shares_manifest_});
        mailbox_.send(0, Topic::request, std::move(bytes));
    }

    void finish() {
        if (!std::exchange(has_finished_, true)) mailbox_.send(0, Topic::finished);
    }

    Mailbox& mailbox_;
    Supervisor supervisor_;
    CrewMember member_;
    bool shares_manifest_;
    std::optional<Mailbox::Letter> last_;
    bool has_asked_ = false;
    bool has_more_ = true;
    bool has_finished_ = false;
};

}  // namespace

void work_for_coordinator(const std::function<WorkerOptions(BatchContext, Style)>& options_for) {
    Mailbox mailbox;
    Mailbox::Letter letter = mailbox.await();
    std::vector<std::string> spent;
    if (std::string_view bytes = letter.bytes; letter.topic == Topic::start) {
        const auto style = unpack<Style>(bytes);
        const auto stamp = unpack<File::Stamp>(bytes);
        WorkerOptions options = options_for(unpack_context(bytes), style);
        options.runner.role = Role::owner;
        const std::optional<File> manifest = File::with_stamp(options.runner.context.manifest, stamp);
        options.manifest = manifest ? &*manifest : nullptr;
        Follower follower(mailbox, options);
        letter = follower.work().value_or(letter);
        spent = follower.spent_checkpoints();
    } else {
        mailbox.send(0, Topic::finished);
    }
    while (letter.topic != Topic::farewell) letter = mailbox.await();
    if (std::string_view bytes = letter.bytes; unpack<bool>(bytes))
        std::ranges::for_each(spent, remove_checkpoint);
    mailbox.send(0, Topic::gone);
    mailbox.drain();
}

}  // namespace jordan
