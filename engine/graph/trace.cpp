#include "engine/graph/trace.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "core/base/error.hpp"
#include "engine/machine.hpp"
#include "jobs/text/unicode.hpp"

namespace jordan {

// A process that joins later begins far beyond the numbers of those before it.
Trace::Trace(File file, int64_t origin)
    : file_(std::move(file)), origin_(origin), last_number_((monotonic_time() - origin) / 1'000'000 << 24) {}

Trace::Trace(const std::string& path, size_t threads) : Trace(File::to_write(path), monotonic_time()) {
    std::string start = std::string(opening) +
                        "\n"
                        R"({"name":"process_name","ph":"M","pid":1,"tid":0,"args":{"name":"jordan"}})";
    for (size_t row = 0; row <= threads; ++row) {
        start += fmt::format(
            ",\n"
            R"({{"name":"thread_name","ph":"M","pid":1,"tid":{},"args":{{"name":"{}"}}}})",
            row + 1, row == 0 ? "coordinator" : fmt::format("thread {}", row));
    }
    file_.write(start);
}

uint64_t Trace::add(int thread, std::string_view name, std::string_view job, int64_t start, int64_t end,
                    std::span<const uint64_t> after) {
    const std::lock_guard lock(guard_);
    fmt::format_to(std::back_inserter(events_),
                   ",\n"
                   R"({{"name":"{}","ph":"X","pid":1,"tid":{},"ts":{}.{:03},"dur":{}.{:03},"args":{{"job":)",
                   name, thread + 2, (start - origin_) / 1000, (start - origin_) % 1000, (end - start) / 1000,
                   (end - start) % 1000);
    append_json(events_, job);
    if (thread != coordinator)
        fmt::format_to(std::back_inserter(events_), R"(,"task":{},"after":[{}])", ++last_number_,
                       fmt::join(after, ","));
    events_ += "}}";
    return last_number_;
}

void Trace::flush() {
    const std::lock_guard lock(guard_);
    try {
        file_.write(events_);
    } catch (const Failure&) {
        // No job should fail for its trace. The last line will meet the same fault, and `finish` reports it.
    }
    events_.clear();
}

void Trace::finish() {
    flush();
    file_.write("\n]}\n");
}

}  // namespace jordan
