#include "engine/library/calls.hpp"

#include "engine/machine.hpp"

namespace jordan {

Settings settings_of(const NamedFlags& flags) {
    Settings settings;
    for (const auto& [name, value] : flags)
        settings.set(name, with_files_read(name, value, "", settings.read.limits));
    return settings;
}

Settings settings_of(const Options& options) {
    if (!(options.timeout >= 0)) refuse("the timeout must be a number of seconds, or 0 for none");
    NamedFlags flags{{"field", options.field},
                     {"method", options.method},
                     {"factor", options.factor},
                     {"with", options.with}};
    std::erase_if(flags, [](const auto& flag) { return flag.second.empty(); });
    flags.insert(flags.begin(), options.flags.begin(), options.flags.end());
    Settings settings = settings_of(flags);
    if (options.timeout > 0) settings.timeout = options.timeout;
    return settings;
}

size_t threads_of(const Options& options) {
    return startable_threads(options.threads == 0 ? usable_cores() : std::min(options.threads, most_threads));
}

double memory_budget() {
    return 0.8 * static_cast<double>(usable_memory());
}

void run_limited(const Settings& settings, const Options& options, size_t threads,
                 const std::function<void(JobTasks&)>& work) {
    JobTasks tasks("library", threads, {});
    if (settings.timeout) tasks.limit_time(monotonic_time(), *settings.timeout);
    tasks.heed(options.stop);
    const StopScope stoppable(&tasks);
    throw_if_stopped();
    work(tasks);
}

}  // namespace jordan
