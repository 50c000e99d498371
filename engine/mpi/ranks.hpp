// A batch over MPI. Rank 0 holds the manifest and the result file, and works too. The others ask it for
// bundles as they need them. Each rank has a supervisor and a worker of its own.
#pragma once

#include <deque>

#include "engine/batch/batch.hpp"
#include "engine/machine.hpp"
#include "engine/mpi/messages.hpp"

namespace jordan {

struct World {
    int rank = 0;
    int size = 1;
    Sharing node;

    /// After MPI_Init, on every rank.
    static World join();
};

/// The other ranks, as rank 0 sees them.
class Coordinator : public Helpers {
public:
    explicit Coordinator(const World& world) : size_(world.size), working_(world.size - 1) {}

    /// Tells them the manifest's name and folder, which starts them.
    void start(const BatchContext& context) override;
    bool serve(JobQueue& queue, const OutcomeSink& sink) override;
    bool are_finished() const override { return working_ == 0; }
    bool want_to_stop() const override { return want_to_stop_; }
    void stop(const OutcomeSink& sink) override;
    /// Lets them go, however the run went.
    void dismiss();

private:
    void take(const Mailbox::Letter& letter, const OutcomeSink& sink);
    void tell_all(Topic topic, const std::string& bytes = {});

    Mailbox mailbox_;
    int size_;
    int working_;
    bool want_to_stop_ = false;
    /// A rank, and how many jobs it would like.
    std::deque<std::pair<int, size_t>> requests_;
};

/// The whole run of a rank other than 0. `options_for` is called if the coordinator starts a batch.
void work_for_coordinator(
    const std::function<WorkerOptions(std::string manifest, std::string folder)>& options_for);

}  // namespace jordan
