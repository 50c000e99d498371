#include "engine/machine.hpp"

#include <malloc.h>
#include <sched.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <chrono>
#include <cmath>
#include <fstream>
#include <memory>
#include <utility>

#include "jobs/text/strings.hpp"

namespace jordan {
namespace {

bool keeps_freed_memory = false;

/// The numbers at the start of a file. "max" and -1, which mean no limit, end the list.
std::vector<double> numbers_in(const std::string& path) {
    std::ifstream file(path);
    std::vector<double> numbers;
    for (double number = 0; file >> number && number > 0;) numbers.push_back(number);
    return numbers;
}

void tighten(std::optional<double>& limit, double value) {
    limit = std::min(value, limit.value_or(value));
}

void read_group(const std::string& folder, CgroupLimits& limits) {
    std::vector<double> quota = numbers_in(folder + "/cpu.max");
    if (quota.empty() && !(quota = numbers_in(folder + "/cpu.cfs_quota_us")).empty()) {
        for (const double period : numbers_in(folder + "/cpu.cfs_period_us")) quota.push_back(period);
    }
    if (quota.size() == 2) tighten(limits.cores, quota[0] / quota[1]);
    for (const char* name : {"/memory.max", "/memory.limit_in_bytes"}) {
        for (const double bytes : numbers_in(folder + name)) tighten(limits.bytes, bytes);
    }
    for (const double tasks : numbers_in(folder + "/pids.max")) tighten(limits.tasks, tasks);
}

std::optional<uint64_t> count_in_environment(const char* name) {
    const char* value = std::getenv(name);
    const std::optional<uint64_t> count = value == nullptr ? std::nullopt : parse_count(value);
    return count.value_or(0) > 0 ? count : std::nullopt;
}

const CgroupLimits& own_limits() {
    static const CgroupLimits limits = cgroup_limits();
    return limits;
}

size_t within_quota(size_t cores) {
    return static_cast<size_t>(
        std::clamp(std::ceil(own_limits().cores.value_or(1e9)), 1.0, static_cast<double>(cores)));
}

size_t soft_limit(decltype(RLIMIT_AS) resource) {
    rlimit limit{};
    return getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY ? limit.rlim_cur : SIZE_MAX;
}

}  // namespace

CgroupLimits cgroup_limits(const std::string& root) {
    CgroupLimits limits;
    std::ifstream groups(root + "/proc/self/cgroup");
    for (std::string line; std::getline(groups, line);) {
        // number:controllers:path, with no controllers under v2
        const size_t first = line.find(':');
        const size_t second = line.find(':', first + 1);
        if (second == std::string::npos) continue;
        const std::string controllers = line.substr(first + 1, second - first - 1);
        if (!std::ranges::any_of(split(controllers, ','), [](std::string_view each) {
                return is_one_of(each, {"", "cpu", "memory", "pids"});
            }))
            continue;
        const std::string mount = (root + "/sys/fs/cgroup/").append(controllers);
        for (std::string path = line.substr(second + 1); path.size() > 1;
             path.resize(std::min(path.rfind('/'), path.size() - 1)))
            read_group(mount + path, limits);
        read_group(mount, limits);
    }
    return limits;
}

size_t machine_cores() {
    return std::max(1L, sysconf(_SC_NPROCESSORS_ONLN));
}

size_t affinity_cores() {
    cpu_set_t mask;
    return sched_getaffinity(0, sizeof mask, &mask) == 0 ? CPU_COUNT(&mask) : machine_cores();
}

size_t usable_cores() {
    return within_quota(
        std::min<size_t>(affinity_cores(), count_in_environment("SLURM_CPUS_PER_TASK").value_or(SIZE_MAX)));
}

size_t own_cores(const Sharing& sharing) {
    const size_t allocated = within_quota(std::min<size_t>(
        {sharing.cores, most_threads, count_in_environment("SLURM_CPUS_ON_NODE").value_or(SIZE_MAX)}));
    return std::clamp<size_t>(allocated / sharing.processes, 1, usable_cores());
}

std::optional<size_t> address_limit() {
    const size_t bytes = std::min(soft_limit(RLIMIT_AS), soft_limit(RLIMIT_DATA));
    return bytes == SIZE_MAX ? std::nullopt : std::optional(bytes);
}

size_t task_limit() {
    return std::min(soft_limit(RLIMIT_NPROC), static_cast<size_t>(own_limits().tasks.value_or(1e9)));
}

size_t usable_memory() {
    std::optional<double> bytes = own_limits().bytes;
    const auto grant = [&](const char* mebibytes, uint64_t times) {
        if (const auto count = count_in_environment(mebibytes))
            tighten(bytes, std::ldexp(static_cast<double>(*count) * static_cast<double>(times), 20));
    };
    grant("SLURM_MEM_PER_NODE", 1);
    grant("SLURM_MEM_PER_CPU", count_in_environment("SLURM_CPUS_ON_NODE")
                                   .value_or(count_in_environment("SLURM_CPUS_PER_TASK").value_or(1)));
    if (const std::optional<size_t> limit = address_limit()) tighten(bytes, static_cast<double>(*limit));
    const double physical =
        static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
    return static_cast<size_t>(std::min(physical, bytes.value_or(physical)));
}

void tune_allocator() {
#ifdef __GLIBC__
    keeps_freed_memory =
        mallopt(M_MMAP_THRESHOLD, 32 << 20) != 0 && mallopt(M_TRIM_THRESHOLD, 128 << 20) != 0;
    // Each arena reserves 64 MiB. Together they may take an eighth.
    if (const size_t bytes = soft_limit(RLIMIT_AS); bytes != SIZE_MAX)
        mallopt(M_ARENA_MAX, static_cast<int>(std::min(1 + (bytes >> 29), 8 * machine_cores())));
#endif
}

void release_freed_memory() {
#ifdef __GLIBC__
    malloc_trim(0);
#endif
}

void prefer_huge_pages() {
    thread_local bool has_asked = false;
    if (!keeps_freed_memory || std::exchange(has_asked, true)) return;
    // A room is below both thresholds of `tune_allocator`, so it stays in the heap once it is freed. Two fit
    // in an arena.
    constexpr size_t room_bytes = 30 << 20;
    std::array<std::unique_ptr<void, decltype(&std::free)>, 2> rooms{
        {{nullptr, std::free}, {nullptr, std::free}}};
    static std::atomic<size_t> taken = 0;
    for (auto& room : rooms) {
        if ((taken += room_bytes) > address_limit().value_or(SIZE_MAX) / 32) return;
        room.reset(std::malloc(room_bytes));
        // With the page that it starts in, so that the two leave no gap.
        char* const start = static_cast<char*>(room.get());
        const size_t before = reinterpret_cast<uintptr_t>(start) % sysconf(_SC_PAGESIZE);
        if (room) madvise(start - before, before + room_bytes, MADV_HUGEPAGE);
    }
}

int64_t monotonic_time() {
    return std::chrono::nanoseconds(std::chrono::steady_clock::now().time_since_epoch()).count();
}

}  // namespace jordan
