#include "engine/worker/worker_process.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#if __has_include(<sys/single_threaded.h>)
#include <sys/single_threaded.h>
#endif

#include <csignal>
#include <fstream>
#include <memory>
#include <system_error>

#include "engine/machine.hpp"

namespace jordan {
namespace {

void check(bool succeeded) {
    if (!succeeded)
        throw Failure(ErrorKind::internal,
                      "cannot start a worker process: " + std::generic_category().message(errno));
}

/// A terminal or a scheduler signals the whole group. Only the parent should act on that.
sigset_t signals_for_parent() {
    sigset_t signals;
    sigemptyset(&signals);
    for (const int each : {SIGINT, SIGTERM, SIGUSR1, SIGHUP}) sigaddset(&signals, each);
    return signals;
}

/// A copy of a process is whole only if that has no other threads. It is spared the loading of the libraries,
/// which is a third of a short run. A large process would leave its copy less room.
bool can_fork() {
#if __has_include(<sys/single_threaded.h>)
    constexpr long most_kibibytes = 64 << 10;
    rusage usage{};
    return __libc_single_threaded != 0 && getrusage(RUSAGE_SELF, &usage) == 0 &&
           usage.ru_maxrss < most_kibibytes;
#else
    return false;
#endif
}

/// In KiB. What `wait4` says of a process that was started anew is at least the peak of its parent.
std::optional<size_t> peak_of_living(pid_t pid) {
    std::ifstream status("/proc/" + std::to_string(pid) + "/status");
    size_t peak = 0;
    for (std::string word; status >> word;) {
        if (word == "VmHWM:" && status >> peak) return peak;
    }
    return std::nullopt;
}

pid_t fork_self(int channel, std::initializer_list<int> unwanted_descriptors) {
    const sigset_t blocked = signals_for_parent();
    sigset_t before;
    pthread_sigmask(SIG_BLOCK, &blocked, &before);
    const pid_t pid = fork();
    if (pid == 0) {
        dup2(STDERR_FILENO, STDOUT_FILENO);
        for (const int each : unwanted_descriptors) close(each);
        release_freed_memory();
        // Nothing may unwind into the parent's work.
        [channel]() noexcept { be_a_worker(channel); }();
    }
    pthread_sigmask(SIG_SETMASK, &before, nullptr);
    check(pid > 0);
    return pid;
}

pid_t spawn_self(int channel, const std::vector<int>& other_descriptors) {
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    // FLINT prints its last words to standard output, where they would spoil the results.
    posix_spawn_file_actions_adddup2(&actions, STDERR_FILENO, STDOUT_FILENO);
    // Onto itself, which keeps a descriptor open across exec.
    posix_spawn_file_actions_adddup2(&actions, channel, channel);
    for (const int each : other_descriptors) posix_spawn_file_actions_adddup2(&actions, each, each);

    const sigset_t blocked = signals_for_parent();
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigmask(&attributes, &blocked);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);

    std::string name = "jordan";
    std::string command(worker_command);
    std::string number = std::to_string(channel);
    const std::array<char*, 4> arguments{name.data(), command.data(), number.data(), nullptr};
    pid_t pid = 0;
    const int error = posix_spawn(&pid, "/proc/self/exe", &actions, &attributes, arguments.data(), environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    errno = error;
    check(error == 0);
    return pid;
}

/// Gives the other end.
File far_end_of(Channel& channel) {
    std::array<int, 2> ends{};
    check(socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) == 0);
    channel = Channel(File(ends[0], "the channel"));
    // So that a worker need not wait while the parent writes to the disk. The system may grant less.
    constexpr int buffer_bytes = 4 << 20;
    for (const int end : ends) setsockopt(end, SOL_SOCKET, SO_SNDBUF, &buffer_bytes, sizeof buffer_bytes);
    return {ends[1], "the channel"};
}

}  // namespace

WorkerProcess::WorkerProcess(const WorkerOptions& options) {
    const size_t threads = options.runner.threads;
    const File memory(memfd_create("jordan-board", MFD_CLOEXEC), "the board");
    check(memory.descriptor() >= 0 &&
          ftruncate(memory.descriptor(), static_cast<off_t>(threads * sizeof(Activity))) == 0);
    void* const mapped =
        mmap(nullptr, threads * sizeof(Activity), PROT_READ | PROT_WRITE, MAP_SHARED, memory.descriptor(), 0);
    check(mapped != MAP_FAILED);
    board_ = {static_cast<Activity*>(mapped), threads};
    std::uninitialized_default_construct(board_.begin(), board_.end());

    const File far_end = far_end_of(channel_);
    const File far_notes = far_end_of(notes_);
    std::vector<int> inherited{memory.descriptor(), far_notes.descriptor()};
    if (options.trace != nullptr) inherited.push_back(options.trace->descriptor());
    for (const File* file : {options.manifest, options.results}) {
        if (file != nullptr) inherited.push_back(file->descriptor());
    }
    pid_ = can_fork() ? fork_self(far_end.descriptor(), {channel_.descriptor(), notes_.descriptor()})
                      : spawn_self(far_end.descriptor(), inherited);
    channel_.post(0, setup_message(options, memory.descriptor(), far_notes.descriptor()));
}

WorkerProcess::~WorkerProcess() {
    end();
    munmap(board_.data(), board_.size_bytes());
}

WorkerProcess::Ending WorkerProcess::end() {
    Ending ending;
    if (pid_ == 0) return ending;
    const std::optional<size_t> peak = peak_of_living(pid_);
    kill(pid_, SIGKILL);
    rusage usage{};
    while (wait4(pid_, &ending.status, 0, &usage) < 0 && errno == EINTR) {
    }
    pid_ = 0;
    ending.peak_bytes = peak.value_or(usage.ru_maxrss) * 1024;
    return ending;
}

}  // namespace jordan
