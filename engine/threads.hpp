// Threads: how many can start, and what each leaves behind.
#pragma once

#include <cstddef>

namespace jordan {

/// As many of them as the limits of this process allow, with room left to work in; at least 1. oneTBB ends
/// the process if it cannot start one.
size_t startable_threads(size_t wanted);

/// FLINT's caches are per thread, and only that thread can free them. Call this in each that may use it.
void free_caches_with_thread();

}  // namespace jordan
