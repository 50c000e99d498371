// Takes bundles of tickets through the task graph, in this process, to records or reports.
#pragma once

#include <stop_token>
#include "core/problem/problem.hpp"
#include "engine/graph/board.hpp"
#include "engine/graph/trace.hpp"
#include "engine/ledger/kept_job.hpp"
#include "jobs/records/record.hpp"

namespace jordan {

enum class Style : uint8_t { report, latex, record, record_with_hash };

inline bool is_for_people(Style style) {
    return style == Style::report || style == Style::latex;
}

struct RunnerOptions {
    BatchContext context;
    Style style = Style::record_with_hash;
    size_t threads = 1;
    /// What the large jobs in flight may take together.
    double memory_budget = 0;
    /// What may be allocated, beyond what it takes to stand idle. 0 is what the machine has.
    size_t memory_limit = 0;
    bool counts_load = false;
    /// If not 0, jobs split their work as for so many threads, which shows the graph of a larger machine.
    size_t split_for = 0;
    Role role = Role::alone;
};

/// The tag comes back with the outcomes.
struct TaggedBundle {
    uint64_t tag = 0;
    Bundle bundle;
};

struct RunnerHooks {
    /// Nothing ends the run. It may block.
    std::function<std::optional<TaggedBundle>()> next;
    /// Called by one thread at a time.
    std::function<void(uint64_t tag, const Outcomes&)> deliver;
    /// Empty, or an activity for each thread.
    Board board;
    Trace* trace = nullptr;
    /// Where extents are read from.
    const File* manifest = nullptr;
    /// Ends the jobs in hand.
    std::stop_token stop{};
    LedgerKeeper* keeper = nullptr;
};

void run_bundles(const RunnerOptions& options, const RunnerHooks& hooks);

/// The jobs of one bundle in turn, on the calling thread, which saves the milliseconds of starting a graph.
void run_alone(Bundle bundle, const RunnerOptions& options, const RunnerHooks& hooks);

/// The outcome of a job that could not make its own.
Outcomes failed_outcome(const Ticket& ticket, const RunnerOptions& options, ErrorKind kind,
                        std::string_view cause);

struct Fit {
    size_t threads;
    double bytes;
    /// Up to about so many, on one thread.
    double seconds;
};
/// As many of the threads as a large job can use within the budget, and its estimated memory with them.
Fit fit_of(const Problem& problem, size_t threads, double budget);

/// The Failure that the exception being handled amounts to.
Failure current_failure();

}  // namespace jordan
