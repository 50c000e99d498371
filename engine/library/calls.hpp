// What the calls of the public library share.
#pragma once

#include <jordan/jordan.hpp>

#include "engine/graph/job_tasks.hpp"
#include "engine/graph/runner.hpp"
#include "engine/threads.hpp"

namespace jordan {

template <class Work>
auto with_public_errors(Work&& work) {
    free_caches_with_thread();
    try {
        return work();
    } catch (...) {
        const Failure failure = current_failure();
        throw Error(std::string(name_of(failure.kind())), failure.what());
    }
}

Settings settings_of(const NamedFlags& flags);
Settings settings_of(const Options& options);
size_t threads_of(const Options& options);
double memory_budget();

/// Under the limits of the options, with loops for this many threads.
void run_limited(const Settings& settings, const Options& options, size_t threads,
                 const std::function<void(JobTasks&)>& work);

}  // namespace jordan
