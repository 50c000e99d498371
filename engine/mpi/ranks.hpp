// A batch over MPI. Rank 0 holds the manifest and the result file, and works too. The others ask it for
// bundles as they need them, and read plain lines for themselves if they can. Each rank has a supervisor and
// a worker of its own, and helps the others when it has run out.
#pragma once

#include <deque>

#include "engine/batch/batch.hpp"
#include "engine/machine.hpp"
#include "engine/mpi/crews.hpp"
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
    explicit Coordinator(const World& world);

    Role start(const WorkerOptions& options) override;
    bool serve(JobQueue& queue, Supervisor& own, const OutcomeSink& sink) override;
    bool are_finished() const override { return working_ == 0; }
    bool want_to_stop() const override { return want_to_stop_; }
    void stop(const OutcomeSink& sink) override;
    /// Lets them go, however the run went.
    void dismiss(bool are_results_safe);

private:
    void take(Mailbox::Letter letter, const OutcomeSink& sink);
    void tell_all(Topic topic, const std::string& bytes = {});

    Mailbox mailbox_;
    int size_;
    int working_;
    int present_;
    bool want_to_stop_ = false;
    /// With their ranks.
    std::deque<std::pair<int, Appetite>> requests_;
    Crews crews_;
    std::optional<CrewMember> member_;
    std::deque<Note> own_notes_;
};

/// The whole run of a rank other than 0. `options_for` is called if the coordinator starts a batch.
void work_for_coordinator(const std::function<WorkerOptions(BatchContext, Style)>& options_for);

}  // namespace jordan
