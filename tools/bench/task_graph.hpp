// The tasks of a traced run, and what more cores would make of them.
#pragma once

#include <string>
#include <vector>

namespace jordan {

class TaskGraph {
public:
    /// From the text of a trace.
    explicit TaskGraph(std::string_view trace);

    /// In seconds: all tasks together, and from the start of the trace to the last one's
    /// end.
    double work() const { return work_; }
    double end() const { return end_; }

    /// Tasks in a row that are in the same phase.
    struct Link {
        std::string phase;
        size_t tasks;
        double seconds;
    };
    /// The longest chain of tasks that wait for each other.
    std::vector<Link> chain() const;

    /// When the run would end on so many cores, if each free core took the ready task that began first in the
    /// trace. Tasks take as long as they did, so it knows nothing of caches or memory bandwidth.
    double replay(size_t cores) const;

private:
    struct Task {
        std::string phase;
        double start = 0;
        double seconds = 0;
        /// Places in `tasks_`, which is in the order of the starts.
        std::vector<size_t> after{};
        std::vector<size_t> before{};
    };

    std::vector<Task> tasks_;
    double work_ = 0;
    double start_ = 0;
    double end_ = 0;
    /// What no two threads can do at once: the handing over of records, and the work of the coordinator.
    double delivering_ = 0;
    double coordinating_ = 0;
};

}  // namespace jordan
