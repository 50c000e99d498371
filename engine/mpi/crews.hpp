// Ranks that have run out of jobs help with the long jobs of the others. A helper solves the same job from
// its start, and all pass each other the pieces that they find, through rank 0. Only the owner's outcome
// counts.
#pragma once

#include "engine/worker/supervisor.hpp"

namespace jordan {

/// On rank 0: who helps whom.
class Crews {
public:
    explicit Crews(std::function<void(int rank, const Note&)> send) : send_(std::move(send)) {}

    void take(int rank, const Note& note);

private:
    struct OpenJob {
        std::string bundle;
        /// The owner, and then the helpers that have begun.
        std::vector<int> members;
        /// A rank is asked once, whatever comes of it.
        std::set<int> asked{};
        size_t helpers = 0;
    };

    void invite();
    void tell_places(uint64_t line, const OpenJob& job) const;
    void release(int rank);
    void end(const Note& last);

    std::function<void(int, const Note&)> send_;
    std::map<uint64_t, OpenJob> jobs_;
    std::set<int> idle_;
    /// The line of the job that a rank was last asked to help with, until either ends.
    std::map<int, uint64_t> helping_;
};

/// On each rank: its part in that.
class CrewMember {
public:
    /// The options are those of its own worker. `send` goes to `Crews`.
    CrewMember(const WorkerOptions& options, std::function<void(const Note&)> send);

    void take(const Note& note, Supervisor& own);
    /// Passes on the notes of its workers, and offers help once it has run out of jobs.
    void serve(Supervisor& own, bool has_run_out);
    /// The supervisor of the job that it helps with, or null.
    Supervisor* helper() { return helper_ ? &*helper_ : nullptr; }
    /// Saves what it has found for another.
    void stop();

private:
    WorkerOptions options_;
    std::function<void(const Note&)> send_;
    std::optional<Supervisor> helper_;
    uint64_t line_ = 0;
    bool has_begun_ = false;
    bool has_offered_ = false;
};

}  // namespace jordan
