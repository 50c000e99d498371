// The tasks of a run as a Chrome trace, which Perfetto opens. The process that starts it writes its first
// and last lines; its workers append whole events between them. Each event has a number, and lists those
// that it had to wait for.
#pragma once

#include <mutex>
#include <span>

#include "jobs/text/file.hpp"

namespace jordan {

class Trace {
public:
    /// The thread that hands out jobs and writes records has a row of its own.
    static constexpr int coordinator = -1;
    /// In place of a job's id: the handing over of records, which one thread at a time can do.
    static constexpr std::string_view delivery = "delivery";
    static constexpr std::string_view opening = R"({"displayTimeUnit":"ms","traceEvents":[)";

    /// Starts a trace.
    Trace(const std::string& path, size_t threads);
    /// Joins one that was started at this time.
    Trace(File file, int64_t origin);

    int descriptor() const { return file_.descriptor(); }
    int64_t origin() const { return origin_; }

    /// Gives the number of the event.
    uint64_t add(int thread, std::string_view name, std::string_view job, int64_t start, int64_t end,
                 std::span<const uint64_t> after = {});
    void flush();
    /// Refuses if anything could not be written.
    void finish();

private:
    File file_;
    int64_t origin_;
    std::mutex guard_;
    std::string events_;
    uint64_t last_number_;
};

}  // namespace jordan
