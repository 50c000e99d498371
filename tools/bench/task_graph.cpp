#include "tools/bench/task_graph.hpp"

#include <simdjson.h>

#include <algorithm>
#include <queue>
#include <unordered_map>

#include "engine/graph/trace.hpp"

namespace jordan {
namespace {

/// Charged to each task that follows a fork or a join, for waking a thread and moving its data.
constexpr double seconds_to_hand_over = 2e-6;

}  // namespace

TaskGraph::TaskGraph(std::string_view trace) {
    simdjson::dom::parser parser;
    std::vector<std::pair<uint64_t, Task>> numbered;
    for (const simdjson::dom::element event :
         parser.parse(trace.data(), trace.size())["traceEvents"].get_array()) {
        if (std::string_view(event["ph"]) != "X") continue;
        Task task{std::string(std::string_view(event["name"])), 1e-6 * static_cast<double>(event["ts"]),
                  1e-6 * static_cast<double>(event["dur"])};
        uint64_t number = 0;
        if (event["args"]["task"].get(number) != simdjson::SUCCESS) {
            coordinating_ += task.seconds;
            continue;
        }
        if (std::string_view(event["args"]["job"]) == Trace::delivery) delivering_ += task.seconds;
        for (const uint64_t each : event["args"]["after"].get_array()) task.after.push_back(each);
        numbered.emplace_back(number, std::move(task));
    }
    std::ranges::stable_sort(numbered, {}, [](const auto& each) { return each.second.start; });
    std::unordered_map<uint64_t, size_t> places;
    for (auto& [number, task] : numbered) {
        // A worker that was killed may have left some events unwritten.
        std::erase_if(task.after, [&](size_t each) { return !places.contains(each); });
        for (size_t& each : task.after) tasks_[each = places[each]].before.push_back(tasks_.size());
        places[number] = tasks_.size();
        work_ += task.seconds;
        end_ = std::max(end_, task.start + task.seconds);
        tasks_.push_back(std::move(task));
    }
    if (!tasks_.empty()) start_ = tasks_.front().start;
}

std::vector<TaskGraph::Link> TaskGraph::chain() const {
    std::vector<double> ends;
    const auto latest = [&](const Task& task) {
        return std::ranges::max(task.after, {}, [&](size_t each) { return ends[each]; });
    };
    for (const Task& task : tasks_)
        ends.push_back(task.seconds + (task.after.empty() ? 0 : ends[latest(task)]));
    std::vector<Link> links;
    for (size_t at = std::ranges::max_element(ends) - ends.begin(); at < tasks_.size();) {
        const Task& task = tasks_[at];
        // The moments between phases would only break up the list.
        constexpr double moment = 2e-4;
        if (links.empty() || (links.back().phase != task.phase && task.seconds > moment))
            links.push_back({task.phase, 0, 0});
        ++links.back().tasks;
        links.back().seconds += task.seconds;
        at = task.after.empty() ? tasks_.size() : latest(task);
    }
    std::ranges::reverse(links);
    return links;
}

double TaskGraph::replay(size_t cores) const {
    std::priority_queue<size_t, std::vector<size_t>, std::greater<>> ready;
    using Ending = std::pair<double, size_t>;
    std::priority_queue<Ending, std::vector<Ending>, std::greater<>> running;
    std::vector<size_t> awaited;
    for (const Task& task : tasks_) {
        if (task.after.empty()) ready.push(awaited.size());
        awaited.push_back(task.after.size());
    }
    double now = 0;
    while (!ready.empty() || !running.empty()) {
        for (; !ready.empty() && running.size() < cores; ready.pop()) {
            const Task& task = tasks_[ready.top()];
            const bool is_handed_over =
                task.after.size() != 1 || tasks_[task.after.front()].before.size() > 1;
            running.emplace(now + task.seconds + (is_handed_over ? seconds_to_hand_over : 0), ready.top());
        }
        const auto [end, finished] = running.top();
        running.pop();
        now = end;
        for (const size_t next : tasks_[finished].before) {
            if (--awaited[next] == 0) ready.push(next);
        }
    }
    return start_ + std::max({now, delivering_, coordinating_});
}

}  // namespace jordan
