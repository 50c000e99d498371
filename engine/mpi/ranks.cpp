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

void Coordinator::start(const BatchContext& context) {
    std::string bytes;
    pack(bytes, context.manifest);
    pack(bytes, context.folder);
    tell_all(Topic::start, bytes);
}

void Coordinator::take(const Mailbox::Letter& letter, const OutcomeSink& sink) {
    std::string_view bytes = letter.bytes;
    switch (letter.topic) {
        case Topic::request: requests_.emplace_back(letter.rank, unpack<size_t>(bytes)); break;
        case Topic::outcomes: sink(Outcomes::unpacked(bytes)); break;
        case Topic::stopped: want_to_stop_ = true; [[fallthrough]];
        default: --working_;
    }
}

bool Coordinator::serve(JobQueue& queue, const OutcomeSink& sink) {
    bool was_busy = false;
    while (const std::optional<Mailbox::Letter> letter = mailbox_.receive()) {
        take(*letter, sink);
        was_busy = true;
    }
    for (; !requests_.empty(); requests_.pop_front()) {
        const auto [rank, jobs] = requests_.front();
        const Bundle bundle = queue.take(jobs);
        if (bundle.empty() && !queue.at_end()) return was_busy || queue.descriptor() < 0;
        mailbox_.send(rank, bundle.empty() ? Topic::no_more : Topic::bundle, bundle.bytes());
    }
    return was_busy;
}

void Coordinator::stop(const OutcomeSink& sink) {
    if (are_finished()) return;
    tell_all(Topic::stop);
    while (!are_finished()) take(mailbox_.await(), sink);
}

void Coordinator::dismiss() {
    stop([](const Outcomes& /*unsaved*/) {});
    tell_all(Topic::farewell);
    mailbox_.drain();
}

namespace {

/// False if it was stopped.
bool work(Mailbox& mailbox, const WorkerOptions& options) {
    Supervisor supervisor(options);
    const OutcomeSink sink = [&](const Outcomes& outcomes) {
        mailbox.send(0, Topic::outcomes, outcomes.packed_marks() + outcomes.text);
    };
    bool has_asked = false;
    bool has_more = true;
    bool is_stopped = false;
    while (!is_stopped && (has_more || !supervisor.is_idle())) {
        while (std::optional<Mailbox::Letter> letter = mailbox.receive()) {
            if (letter->topic == Topic::bundle) supervisor.submit(Bundle(std::move(letter->bytes)));
            has_asked = false;
            has_more = has_more && letter->topic != Topic::no_more;
            is_stopped = is_stopped || letter->topic == Topic::stop;
        }
        if (const size_t jobs = supervisor.appetite();
            jobs > 0 && has_more && !std::exchange(has_asked, true)) {
            std::string bytes;
            pack(bytes, jobs);
            mailbox.send(0, Topic::request, std::move(bytes));
        }
        // Only an answer, or a message on its way out, is worth waking often for.
        supervisor.send_waiting();
        supervisor.wait(has_asked || mailbox.is_sending() ? 1 : 10);
        supervisor.collect(sink);
        is_stopped = is_stopped || is_asked_to_stop();
    }
    supervisor.stop(sink);
    return !is_stopped;
}

}  // namespace

void work_for_coordinator(const std::function<WorkerOptions(std::string, std::string)>& options_for) {
    Mailbox mailbox;
    const Mailbox::Letter first = mailbox.await();
    bool is_complete = false;
    if (std::string_view bytes = first.bytes; first.topic == Topic::start) {
        const std::string manifest(unpack<std::string_view>(bytes));
        is_complete = work(mailbox, options_for(manifest, std::string(unpack<std::string_view>(bytes))));
    }
    mailbox.send(0, is_complete ? Topic::finished : Topic::stopped);
    while (mailbox.await().topic != Topic::farewell) {
    }
    mailbox.drain();
}

}  // namespace jordan
