#include "engine/worker/worker.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <unistd.h>

#include <csignal>
#include <fstream>

#include "core/kernels/dispatch.hpp"
#include "engine/worker/channel.hpp"
#include "engine/worker/keeper.hpp"

namespace jordan {
namespace {

void (*when_exhausted)() = nullptr;

void* checked(void* memory, size_t bytes) {
    if (memory == nullptr && bytes > 0) when_exhausted();
    return memory;
}

/// Makes allocations fail beyond `bytes` more than now, so that no job can take the machine down.
void limit_memory(size_t bytes, size_t threads) {
    // If the kernel must kill, it should be us and not the process that holds the results.
    std::ofstream("/proc/self/oom_score_adj") << 1000;
#if !defined(JORDAN_SANITIZED)
    size_t pages = 0;
    std::ifstream statistics("/proc/self/statm");
    for (int field = 0; field < 6; ++field) statistics >> pages;
    // The stacks of threads count as data: oneTBB's own, and the feeder's.
    rlimit limit{};
    getrlimit(RLIMIT_STACK, &limit);
    const size_t stacks = (threads - 1) * (size_t{5} << 20) +
                          (limit.rlim_cur == RLIM_INFINITY ? size_t{8} << 20 : limit.rlim_cur);
    const size_t buffers = size_t{8} << 20;
    getrlimit(RLIMIT_DATA, &limit);
    limit.rlim_cur =
        std::min<rlim_t>(limit.rlim_cur, bytes + pages * sysconf(_SC_PAGESIZE) + stacks + buffers);
    setrlimit(RLIMIT_DATA, &limit);
#else
    // The sanitizers' own memory would count against the limit.
    static_cast<void>(bytes + threads);
#endif
}

/// After a failure the file is left to the parent, which mends it and reports the cause.
bool has_written(File& results, std::string_view records) {
    try {
        if (results.descriptor() >= 0) results.write(records);
    } catch (const Failure&) {
        results = {};
    }
    return results.descriptor() >= 0;
}

void serve(Channel& channel, std::string_view setup) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != unpack<pid_t>(setup)) return;
    prctl(PR_SET_NAME, "jordan-worker");
    RunnerOptions options;
    options.style = unpack<Style>(setup);
    options.threads = unpack<size_t>(setup);
    options.memory_budget = unpack<double>(setup);
    options.memory_limit = unpack<size_t>(setup);
    options.counts_load = unpack<bool>(setup);
    options.split_for = unpack<size_t>(setup);
    options.role = unpack<Role>(setup);
    WorkerKeeper keeper(File(unpack<int>(setup), "the notes"), options.role, options.memory_limit);
    use_kernels(unpack<std::string_view>(setup));

    RunnerHooks hooks;
    hooks.keeper = &keeper;
    void* const board = mmap(nullptr, options.threads * sizeof(Activity), PROT_READ | PROT_WRITE, MAP_SHARED,
                             unpack<int>(setup), 0);
    if (board == MAP_FAILED) _exit(1);
    hooks.board = {static_cast<Activity*>(board), options.threads};
    const auto trace_descriptor = unpack<int>(setup);
    Trace trace(File(trace_descriptor, "the trace"), unpack<int64_t>(setup));
    if (trace_descriptor >= 0) hooks.trace = &trace;
    const auto manifest_descriptor = unpack<int>(setup);
    File results(unpack<int>(setup), "the results");
    options.context = unpack_context(setup);
    const File manifest_file(manifest_descriptor, options.context.manifest);
    if (manifest_descriptor >= 0) hooks.manifest = &manifest_file;

    hooks.next = [&]() -> std::optional<TaggedBundle> {
        std::optional<Channel::Message> message = channel.receive(true);
        if (!message) _exit(0);
        return TaggedBundle{message->tag, Bundle(std::move(message->bytes))};
    };
    hooks.deliver = [&](uint64_t tag, const Outcomes& outcomes) {
        const bool is_wanted = options.role != Role::helper && !has_written(results, outcomes.text);
        channel.send_whole(tag, outcomes.packed_marks(), is_wanted ? outcomes.text : std::string_view());
    };
    on_exhausted_memory([] { _exit(out_of_memory_status); });
    limit_memory(options.memory_limit, options.threads);
    run_bundles(options, hooks);
    // The keeper's thread must not outlive it.
    _exit(1);
}

}  // namespace

void pack_context(std::string& bytes, const BatchContext& context) {
    pack(bytes, context.manifest);
    pack(bytes, context.folder);
    for (const auto& [name, value] : context.settings.given()) {
        pack(bytes, name);
        pack(bytes, value);
    }
}

BatchContext unpack_context(std::string_view bytes) {
    std::string manifest(unpack<std::string_view>(bytes));
    std::string folder(unpack<std::string_view>(bytes));
    Settings settings;
    while (!bytes.empty()) {
        const std::string name(unpack<std::string_view>(bytes));
        settings.set(name, std::string(unpack<std::string_view>(bytes)));
    }
    return {std::move(settings), std::move(manifest), std::move(folder)};
}

std::string setup_message(const WorkerOptions& options, int board_descriptor, int notes_descriptor) {
    const RunnerOptions& runner = options.runner;
    std::string bytes;
    pack(bytes, getpid());
    pack(bytes, runner.style);
    pack(bytes, runner.threads);
    pack(bytes, runner.memory_budget);
    pack(bytes, runner.memory_limit);
    pack(bytes, runner.counts_load);
    pack(bytes, runner.split_for);
    pack(bytes, runner.role);
    pack(bytes, notes_descriptor);
    pack(bytes, kernels().name);
    pack(bytes, board_descriptor);
    pack(bytes, options.trace != nullptr ? options.trace->descriptor() : -1);
    pack(bytes, options.trace != nullptr ? options.trace->origin() : 0);
    for (const File* file : {options.manifest, options.results})
        pack(bytes, file != nullptr ? file->descriptor() : -1);
    pack_context(bytes, runner.context);
    return bytes;
}

void be_a_worker(int channel_descriptor) {
    Channel channel(File(channel_descriptor, "the channel"));
    if (const std::optional<Channel::Message> setup = channel.receive(true)) serve(channel, setup->bytes);
    _exit(1);
}

void on_exhausted_memory(void (*last_words)()) {
    when_exhausted = last_words;
    std::set_new_handler(last_words);
    const auto allocate = [](size_t bytes) { return checked(malloc(bytes), bytes); };
    __flint_set_memory_functions(
        allocate, [](size_t count, size_t bytes) { return checked(calloc(count, bytes), count * bytes); },
        [](void* old, size_t bytes) { return checked(realloc(old, bytes), bytes); }, free);
    mp_set_memory_functions(
        allocate, [](void* old, size_t /*had*/, size_t bytes) { return checked(realloc(old, bytes), bytes); },
        nullptr);
}

}  // namespace jordan
