// How a batch is getting on, on standard error: one line that is redrawn on a terminal, and a plain line now
// and then in a log.
#pragma once

#include "engine/worker/supervisor.hpp"

namespace jordan {

struct Tally {
    /// The failed ones included.
    size_t done = 0;
    size_t failed = 0;
    size_t warned = 0;

    void add(bool has_failed, bool has_warnings) {
        ++done;
        failed += has_failed ? 1 : 0;
        warned += has_warnings ? 1 : 0;
    }
};

class Progress {
public:
    explicit Progress(bool is_quiet);
    Progress(const Progress&) = delete;
    Progress& operator=(const Progress&) = delete;
    ~Progress() { clear(); }

    bool is_due() const { return !is_quiet_ && seconds() >= due_; }
    void show(const Tally& tally, std::optional<double> expected_jobs,
              const std::optional<Supervisor::Running>& oldest);
    /// Before anything else is written to the terminal.
    void clear();
    double seconds() const;

private:
    bool is_quiet_;
    bool is_terminal_;
    bool is_showing_ = false;
    bool has_advised_ = false;
    int64_t start_;
    double due_;
};

std::string progress_line(const Tally& tally, double seconds, std::optional<double> expected_jobs,
                          const std::optional<Supervisor::Running>& oldest);

/// What would be cheaper, if the job has long to go. Otherwise empty.
std::string advice_for(const Supervisor::Running& job);

}  // namespace jordan
