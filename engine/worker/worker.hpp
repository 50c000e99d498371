// The process that does the work. FLINT can be neither interrupted nor unwound, so limits on time and
// memory need a process that can be killed.
#pragma once

#include "engine/graph/runner.hpp"

namespace jordan {

struct WorkerOptions {
    RunnerOptions runner;
    /// Whether the user set the limit on memory; otherwise it is what the machine has.
    bool is_limit_given = false;
    Trace* trace = nullptr;
    /// Files that the worker shares, so that small jobs need not pass through its parent: it reads extents
    /// from the first, and appends records to the second.
    const File* manifest = nullptr;
    const File* results = nullptr;
};

/// The exit status of a worker whose allocation failed.
inline constexpr int out_of_memory_status = 70;

/// The word on the command line that makes this program a worker. The descriptor of its channel follows.
inline constexpr std::string_view worker_command = "--internal-worker";

/// It ends a message.
void pack_context(std::string& bytes, const BatchContext& context);
BatchContext unpack_context(std::string_view bytes);

/// The first message to a worker.
std::string setup_message(const WorkerOptions& options, int board_descriptor, int notes_descriptor);

/// The whole life of a worker.
[[noreturn]] void be_a_worker(int channel_descriptor);

/// Calls `last_words`, which must not return, when an allocation fails: in C++, in FLINT or in GMP.
void on_exhausted_memory(void (*last_words)());

}  // namespace jordan
