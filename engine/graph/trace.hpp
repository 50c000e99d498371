// The tasks of a run as a Chrome trace, which Perfetto opens. The process that starts it writes its first
// and last lines; its workers append whole events between them.
#pragma once

#include <mutex>

#include "jobs/text/file.hpp"

namespace jordan {

class Trace {
public:
    /// The thread that hands out jobs and writes records has a row of its own.
    static constexpr int coordinator = -1;
    static constexpr std::string_view opening = R"({"displayTimeUnit":"ms","traceEvents":[)";

    /// Starts a trace.
    Trace(const std::string& path, size_t threads);
    /// Joins one that was started at this time.
    Trace(File file, int64_t origin) : file_(std::move(file)), origin_(origin) {}

    int descriptor() const { return file_.descriptor(); }
    int64_t origin() const { return origin_; }

    void add(int thread, std::string_view name, std::string_view job, int64_t start, int64_t end);
    void flush();
    /// Refuses if anything could not be written.
    void finish();

private:
    File file_;
    int64_t origin_;
    std::mutex guard_;
    std::string events_;
};

}  // namespace jordan
