#include "engine/threads.hpp"

#include <pthread.h>
#include <sys/sysinfo.h>

#include <algorithm>
#include <atomic>
#include <mutex>
#include <shared_mutex>
#include <vector>

#include "core/numbers/integer.hpp"
#include "engine/machine.hpp"

namespace jordan {
namespace {

/// What oneTBB gives each of its threads.
constexpr size_t stack_bytes = size_t{4} << 20;

/// Beside the working threads: the worker process, its feeder and its keeper, and the thread that syncs the
/// results.
constexpr size_t other_threads = 4;

/// Starts up to this many at once, and counts them.
size_t threads_that_start(size_t wanted) {
    std::shared_mutex gate;
    std::unique_lock closed(gate);
    const auto wait_at = [](void* own) -> void* {
        const std::shared_lock passing(*static_cast<std::shared_mutex*>(own));
        return nullptr;
    };
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, stack_bytes / 16);
    std::vector<pthread_t> started;
    started.reserve(wanted);
    for (pthread_t each{};
         started.size() < wanted && pthread_create(&each, &attributes, wait_at, &gate) == 0;)
        started.push_back(each);
    pthread_attr_destroy(&attributes);
    closed.unlock();
    for (const pthread_t each : started) pthread_join(each, nullptr);
    return started.size();
}

}  // namespace

size_t startable_threads(size_t wanted) {
    // The stacks may take a quarter of the address space.
    if (const std::optional<size_t> bytes = address_limit())
        wanted = std::min(wanted, 1 + *bytes / 4 / stack_bytes);
    static std::atomic<size_t> known = 1;
    if (wanted <= known) return wanted;
    struct sysinfo system {};
    if (sysinfo(&system) != 0 || system.procs + wanted + other_threads > task_limit())
        wanted = std::max(threads_that_start(wanted - 1 + other_threads), other_threads) - other_threads + 1;
    return known = std::max<size_t>(known, wanted);
}

void free_caches_with_thread() {
    struct Caches {
        Caches() = default;
        Caches(const Caches&) = delete;
        Caches& operator=(const Caches&) = delete;
        ~Caches() { flint_cleanup(); }
    };
    thread_local const Caches caches;
}

}  // namespace jordan
