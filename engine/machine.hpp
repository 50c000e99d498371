// How much of the machine this process may use.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace jordan {

/// More than this is a mistake, on any machine.
inline constexpr size_t most_threads = 4096;

struct CgroupLimits {
    std::optional<double> cores;
    std::optional<double> bytes;
    std::optional<double> tasks;
};

/// The tightest limits on the way from this process's groups to the root, under cgroup v1 or v2. `root`
/// stands in for "/" in tests.
CgroupLimits cgroup_limits(const std::string& root = "");

size_t machine_cores();
size_t affinity_cores();

/// The least of the affinity mask, the cgroup's quota and SLURM_CPUS_PER_TASK. oneTBB heeds only the first.
size_t usable_cores();

/// The processes on one node that work for one batch, and the cores in their affinity masks together.
struct Sharing {
    size_t processes = 1;
    size_t cores = SIZE_MAX;
};

/// Within `usable_cores`, an equal part of the cores that were allocated to them all.
size_t own_cores(const Sharing& sharing);

/// The lesser of `ulimit -v` and `ulimit -d`.
std::optional<size_t> address_limit();

/// The lesser of `ulimit -u` and the cgroup's limit on threads.
size_t task_limit();

/// The least of the physical memory, the cgroup's limit, the process's own limits and what Slurm granted.
size_t usable_memory();

/// Tells the C library to keep freed memory. Each prime's arrays would otherwise be paged in anew.
/// Under `ulimit -v`, it is also kept from reserving all the addresses for its threads.
void tune_allocator();

/// For a forked process, which would copy each of its parent's spare pages before using it.
void release_freed_memory();

/// Asks for huge pages under the next 60 MiB that this thread allocates, since page faults are much of a
/// mid-sized job's serial time. It acts once in a thread, and only after `tune_allocator`. The room counts
/// against a limit on memory, so all threads together take a small share of that.
void prefer_huge_pages();

/// Nanoseconds on a clock that all processes of the machine share.
int64_t monotonic_time();

inline double seconds_between(int64_t start, int64_t end) {
    return static_cast<double>(end - start) * 1e-9;
}

}  // namespace jordan
