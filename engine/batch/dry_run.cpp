#include "engine/batch/dry_run.hpp"

#include <fmt/format.h>
#include <poll.h>

#include "core/chooser.hpp"
#include "engine/graph/runner.hpp"

namespace jordan {

Forecast dry_run(JobQueue& queue, const BatchContext& context, size_t threads, const Warn& warn) {
    Forecast forecast;
    while (!queue.at_end()) {
        const Bundle bundle = queue.take(SIZE_MAX);
        if (pollfd watched{queue.descriptor(), POLLIN, 0}; bundle.empty() && watched.fd >= 0)
            poll(&watched, 1, -1);
        for (const Ticket& ticket : bundle.tickets()) {
            ++forecast.jobs;
            try {
                Job job(ticket, context);
                const Reading reading = job.read();
                for (const std::string& warning : reading.account.warnings) warn("warning: " + warning);
                const Estimate own = estimate({reading.matrix, job.settings().request}, threads);
                forecast.total = {forecast.total.seconds + own.seconds,
                                  std::max(forecast.total.bytes, own.bytes)};
                if (own.seconds <= forecast.costliest_seconds) continue;
                forecast.costliest = ticket.id;
                forecast.costliest_seconds = own.seconds;
            } catch (...) {
                ++forecast.unreadable;
                warn(fmt::format("the job '{}' would fail: {}", ticket.id, current_failure().what()));
            }
        }
    }
    return forecast;
}

}  // namespace jordan
