// The jobs of one bundle that stay in 64-bit integers.
#pragma once

#include "engine/graph/job_graph.hpp"
#include "engine/graph/job_tasks.hpp"
#include "engine/graph/runner.hpp"
#include "engine/machine.hpp"
#include "jobs/records/record.hpp"

namespace jordan {

class Int64Jobs {
public:
    Int64Jobs(const RunnerOptions& options, const RunnerHooks& hooks)
        : job_(options.context),
          style_(options.style),
          activity_(hooks.board.empty() ? nullptr : &hooks.board[thread_index()]),
          tasks_("", 1, {.activity = activity_}) {}

    /// Adds the outcome and moves the time on, or gives false.
    bool finish(const Ticket& ticket, Outcomes& outcomes, int64_t& now) {
        if (is_for_people(style_)) return false;
        const PhaseScope phase(tasks_, Phase::charpoly);
        if (activity_ != nullptr) activity_->start.store(now, std::memory_order_relaxed);
        show(ticket.line);
        const size_t before = outcomes.text.size();
        try {
            if (job_.solve(ticket, tasks_)) {
                const int64_t start = std::exchange(now, monotonic_time());
                append_record(outcomes.text, job_, ticket, seconds_between(start, now),
                              style_ == Style::record_with_hash);
                outcomes.marks.push_back(
                    {ticket.line, outcomes.text.size() - before, 0, false, false, false});
            }
        } catch (...) {
            // The general way will meet the same fault, and report it.
            outcomes.text.resize(before);
        }
        show(0);
        return outcomes.text.size() > before;
    }

private:
    void show(uint64_t line) {
        if (activity_ != nullptr) activity_->line.store(line, std::memory_order_release);
    }

    Int64Job job_;
    Style style_;
    Activity* activity_;
    JobTasks tasks_;
};

}  // namespace jordan
