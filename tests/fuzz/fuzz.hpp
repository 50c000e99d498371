// What the fuzz targets share. Any outcome but a result or a Failure is a bug.
#pragma once

#include <sys/mman.h>
#include <unistd.h>

#include "core/base/error.hpp"
#include "jobs/text/file.hpp"
#include "jobs/text/number.hpp"

namespace jordan::fuzz {

/// Low enough that all within them is quick, so that a slow input shows a cost out of proportion.
inline constexpr Limits limits{
    .order = 2000, .digits = 5000, .exponent = 1000, .nesting = 32, .bytes = 1 << 20};

inline std::string_view text_of(const uint8_t* data, size_t size) {
    return {reinterpret_cast<const char*>(data), size};
}

/// The bytes as a file in memory, and a path that opens it.
inline File file_with(std::string_view bytes) {
    const int descriptor = memfd_create("fuzz", 0);
    File file(descriptor, "/proc/self/fd/" + std::to_string(descriptor));
    file.write(bytes);
    return file;
}

template <class Action>
void allowing_refusal(Action&& action) {
    try {
        action();
    } catch (const Failure& failure) {
        if (failure.kind() == ErrorKind::internal) throw;
    }
}

}  // namespace jordan::fuzz
