#include "engine/graph/job_graph.hpp"

#include <tbb/flow_graph.h>
#include <tbb/global_control.h>
#include <tbb/task_arena.h>

#include <condition_variable>
#include <list>
#include <mutex>
#include <thread>

#include "engine/threads.hpp"

namespace jordan {
namespace {

namespace flow = tbb::flow;

class JobGraph {
public:
    JobGraph(size_t threads, double memory_budget)
        : room_(bundles_in_flight(threads)),
          memory_budget_(memory_budget),
          read_(graph_, flow::unlimited, [this](const Reading& each) { read(*each); }),
          solve_(graph_, flow::unlimited, [this](const Solving& each) { solve(*each); }) {}

    void run(const std::function<std::optional<BundleTask>()>& source) {
        std::unique_lock starting(guard_);
        std::thread feeder([&] {
            free_caches_with_thread();
            guarded([&] { feed(source); });
            graph_.release_wait();
        });
        // Only once the feeder has started, or a failure to start it would leave the graph waiting.
        graph_.reserve_wait();
        starting.unlock();
        graph_.wait_for_all();
        feeder.join();
        if (failure_) std::rethrow_exception(failure_);
    }

private:
    /// A bundle's place in the graph. It is free again when the last of its jobs lets go.
    using Place = std::shared_ptr<void>;
    using Reading = std::shared_ptr<std::pair<BundleTask, Place>>;
    using Solving = std::shared_ptr<std::pair<LargeJob, Place>>;

    /// An exception that left a node would cancel the graph, and with it the other jobs.
    void guarded(const std::function<void()>& work) {
        try {
            work();
        } catch (...) {
            const std::lock_guard lock(guard_);
            if (!failure_) failure_ = std::current_exception();
        }
    }

    Place wait_for_place() {
        std::unique_lock lock(guard_);
        has_room_.wait(lock, [&] { return room_ > 0; });
        if (failure_) return nullptr;
        --room_;
        return {this, [](JobGraph* graph) {
                    const std::lock_guard freeing(graph->guard_);
                    ++graph->room_;
                    graph->has_room_.notify_one();
                }};
    }

    void feed(const std::function<std::optional<BundleTask>()>& source) {
        while (Place place = wait_for_place()) {
            std::optional<BundleTask> task = source();
            if (!task) return;
            read_.try_put(std::make_shared<Reading::element_type>(std::move(*task), std::move(place)));
        }
    }

    void read(Reading::element_type& bundle) {
        free_caches_with_thread();
        const auto done = std::move(bundle);
        guarded([&] {
            done.first([&](LargeJob job) {
                admit(std::make_shared<Solving::element_type>(std::move(job), done.second), 0);
            });
        });
    }

    void solve(Solving::element_type& job) {
        const double bytes = job.first.bytes;
        const Place place = std::move(job.second);
        guarded(std::exchange(job.first.solve, {}));
        admit(nullptr, bytes);
    }

    /// Starts the waiting jobs that fit, after one has come or one has ended.
    void admit(Solving arrived, double freed) {
        std::list<Solving> starting;
        {
            const std::lock_guard lock(guard_);
            if (arrived)
                waiting_.push_back(std::move(arrived));
            else
                --running_;
            memory_in_use_ -= freed;
            for (auto job = waiting_.begin(); job != waiting_.end();) {
                const auto candidate = job++;
                if (running_ > 0 && memory_in_use_ + (*candidate)->first.bytes > memory_budget_) continue;
                ++running_;
                memory_in_use_ += (*candidate)->first.bytes;
                starting.splice(starting.end(), waiting_, candidate);
            }
        }
        for (const Solving& job : starting) solve_.try_put(job);
    }

    std::mutex guard_;
    std::condition_variable has_room_;
    size_t room_;
    double memory_budget_;
    double memory_in_use_ = 0;
    size_t running_ = 0;
    std::list<Solving> waiting_;
    std::exception_ptr failure_;
    flow::graph graph_;
    flow::function_node<Reading> read_;
    flow::function_node<Solving> solve_;
};

void run_in_arena(size_t threads, const std::function<void()>& work) {
    // oneTBB grants no more threads than cores unless asked. Asking for fewer would bind the whole process.
    std::optional<tbb::global_control> more;
    if (threads > tbb::global_control::active_value(tbb::global_control::max_allowed_parallelism)) {
        more.emplace(tbb::global_control::max_allowed_parallelism, threads);
    }
    tbb::task_arena(static_cast<int>(threads)).execute(work);
}

}  // namespace

// Loops of width 1 never reach oneTBB, which takes a millisecond to start.
void run_on_threads(size_t threads, const std::function<void()>& work) {
    threads == 1 ? work() : run_in_arena(threads, work);
}

void run_job_graph(size_t threads, double memory_budget,
                   const std::function<std::optional<BundleTask>()>& source) {
    run_in_arena(threads, [&] { JobGraph(threads, memory_budget).run(source); });
}

}  // namespace jordan
