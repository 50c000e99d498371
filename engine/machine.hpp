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
};

/// The tightest limits on the way from this process's groups to the root, under cgroup v1 or v2. `root`
/// stands in for "/" in tests.
CgroupLimits cgroup_limits(const std::string& root = "");

size_t machine_cores();
size_t affinity_cores();

/// The least of the affinity mask, the cgroup's quota and SLURM_CPUS_PER_TASK. oneTBB heeds only the first.
size_t usable_cores();

/// The least of the physical memory, the cgroup's limit, the process's own limits and what Slurm granted.
size_t usable_memory();

/// Tells the C library to keep freed memory. Each prime's arrays would otherwise be paged in anew.
void keep_freed_memory();

/// Nanoseconds on a clock that all processes of the machine share.
int64_t monotonic_time();

inline double seconds_between(int64_t start, int64_t end) {
    return static_cast<double>(end - start) * 1e-9;
}

}  // namespace jordan
