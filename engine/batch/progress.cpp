#include "engine/batch/progress.hpp"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <cmath>

#include "engine/machine.hpp"
#include "jobs/text/columns.hpp"
#include "jobs/text/strings.hpp"
#include "jobs/text/unicode.hpp"

namespace jordan {
namespace {

constexpr double terminal_interval = 0.25;
// In a log the gaps double from the first to the longest.
constexpr double first_log_line = 10;
constexpr double longest_log_gap = 600;
constexpr double seconds_worth_advice = 1800;

/// A line that wrapped could not be redrawn.
std::string fitted_to_terminal(std::string line) {
    winsize size{};
    const size_t columns = ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
    while (display_width(line) >= columns) {
        while ((line.back() & 0xC0) == 0x80) line.pop_back();
        line.pop_back();
    }
    return line;
}

}  // namespace

std::string progress_line(const Tally& tally, double seconds, std::optional<double> expected_jobs,
                          const std::optional<Supervisor::Running>& oldest) {
    const auto done = static_cast<double>(tally.done);
    std::string line = fmt::format("{} done, {} failed", tally.done, tally.failed);
    if (tally.done > 0) line += fmt::format(", {:.{}f} jobs/s", done / seconds, done / seconds < 10 ? 2 : 0);
    if (tally.done > 0 && expected_jobs > done)
        line += fmt::format(", about {} left",
                            time_for_people((expected_jobs.value_or(0) - done) * seconds / done));
    if (!oldest || oldest->progress.seconds < 1) return line;
    // For a single job the counts say nothing, and a terminal's line is short.
    const JobProgress& job = oldest->progress;
    line = expected_jobs == 1 ? "" : line + "; ";
    line += fmt::format("{} at {} for {}", name_of(job.phase), for_terminal(excerpt(oldest->id)),
                        time_for_people(job.seconds));
    if (!job.step) return line;
    const double left = job.step->seconds_left;
    return line + fmt::format(": {:.0f}%, {}", std::floor(100 * job.step->share),
                              left < -1 ? "slower than planned"
                                        : fmt::format("about {} left", time_for_people(std::max(left, 1.0))));
}

std::string advice_for(const Supervisor::Running& job) {
    const auto& [phase, seconds, step] = job.progress;
    if (phase != Phase::charpoly || !step || step->seconds_left < seconds_worth_advice) return "";
    return fmt::format(
        "the characteristic polynomial of {} takes about {} more. Over Q or a number field, --only repeated "
        "and "
        "--factor mostly do without it",
        for_terminal(excerpt(job.id)), time_for_people(step->seconds_left));
}

Progress::Progress(bool is_quiet)
    : is_quiet_(is_quiet),
      is_terminal_(isatty(STDERR_FILENO) != 0),
      start_(monotonic_time()),
      due_(is_terminal_ ? 2 * terminal_interval : first_log_line) {}

double Progress::seconds() const {
    return seconds_between(start_, monotonic_time());
}

void Progress::show(const Tally& tally, std::optional<double> expected_jobs,
                    const std::optional<Supervisor::Running>& oldest) {
    const double now = seconds();
    due_ = now + (is_terminal_ ? terminal_interval : std::min(now, longest_log_gap));
    if (const std::string advice = oldest && !has_advised_ ? advice_for(*oldest) : ""; !advice.empty()) {
        clear();
        say(advice);
        has_advised_ = true;
    }
    const std::string line = progress_line(tally, now, expected_jobs, oldest);
    is_terminal_ ? void(std::fputs(fmt::format("\r{}\x1b[K", fitted_to_terminal(line)).c_str(), stderr))
                 : say(line);
    is_showing_ = is_terminal_;
}

void Progress::clear() {
    if (std::exchange(is_showing_, false)) std::fputs("\r\x1b[K", stderr);
}

}  // namespace jordan
