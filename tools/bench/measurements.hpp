// What `bench` measures, and the forms that it takes.
#pragma once

#include "core/numbers/matrix.hpp"
#include "core/problem/structure.hpp"
#include "jobs/records/record.hpp"
#include "jobs/text/columns.hpp"
#include "tools/bench/task_graph.hpp"

namespace jordan {

struct Measurement {
    size_t threads = 1;
    /// The median, from the start of the worker to its last record.
    double seconds = 0;
    size_t peak_bytes = 0;
    /// Summed over jobs and threads, in a run of their own.
    PhaseSeconds phases{};
    /// Of the work, in one more run: what the coordinator did, and that with the writing of records and the
    /// time that left the other threads idle. One thread shows only the first.
    double coordinator_share = 0;
    double serial_share = 0;
    /// Of that run's trace: the idle time over the work, its length, and that of its replay on as many cores.
    double idle_share = 0;
    double traced_seconds = 0;
    double replayed_seconds = 0;

    /// By Amdahl's law.
    double allowed_speed_up(double cores) const { return 1 / (serial_share + (1 - serial_share) / cores); }
};

/// From one run whose jobs split their work as for `split_for` cores.
struct Replay {
    static constexpr size_t split_for = 64;
    static constexpr std::array<size_t, 5> cores{4, 16, 64, 256, 1024};

    double work = 0;
    std::vector<TaskGraph::Link> chain;
    /// On each of `cores`.
    std::vector<double> seconds;
};

struct Scaling {
    std::string workload;
    size_t jobs = 0;
    std::vector<Measurement> measurements;
    Replay replay;
    /// On one thread.
    std::optional<double> textbook_seconds;

    /// Against the first measurement, which counts as perfectly efficient.
    double speed_up(double seconds) const {
        return measurements.front().seconds / seconds * static_cast<double>(measurements.front().threads);
    }
    /// The run of the replay may have been quicker or slower than the others, and neither is to count in its
    /// favour.
    double replayed_speed_up(size_t i) const {
        return std::min(speed_up(replay.seconds[i]), replay.work / replay.seconds[i]);
    }
};

/// A table with a header row. Cells that begin with a digit are numbers, and empty ones null.
std::string table_as_json(const TextRows& table);

/// `format` is "text", "json" or "csv".
std::string show(const Scaling& scaling, std::string_view format);
std::string as_svg(const Scaling& scaling);

/// The paper's tables: its five families at its first `sizes` sizes, under its six variants, by phase. Each
/// answer is checked against the planted one. `only_family` may be empty.
TextRows paper_table(std::string_view only_family, size_t sizes, uint64_t seed, const Settings& settings,
                     const std::function<void(const std::string&)>& progress);

Structure solve_by_ranks(const RationalMatrix& matrix);

}  // namespace jordan
