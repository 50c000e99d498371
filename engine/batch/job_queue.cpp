#include "engine/batch/job_queue.hpp"

#include <filesystem>

#include "engine/machine.hpp"

namespace jordan {
namespace {

/// Some milliseconds of small jobs. A job that is heavier on its own travels alone.
constexpr size_t bundle_bytes = 256 << 10;
constexpr size_t heavy_bytes = 32 << 10;

/// Passing over finished jobs yields after this many nanoseconds, to heed signals and deadlines.
constexpr int64_t longest_search = 20'000'000;

}  // namespace

Bundle ListQueue::take(size_t /*jobs*/) {
    if (at_end()) return {};
    Bundle bundle = std::move(bundles_.front());
    bundles_.pop_front();
    return bundle;
}

bool ManifestQueue::is_to_run(const Ticket& ticket) {
    Standing* const standing =
        standings_.size() == 0 ? nullptr : standings_.find(JobKey::of(ticket.id, ticket.occurrence));
    if (standing != nullptr) standing->is_unclaimed_failure = false;
    if (seen_++ % shard_.count != shard_.index) return false;
    if (standing == nullptr || (retry_failed_ && !standing->is_ok)) return true;
    if (standing->fingerprint !=
        Standing::folded({Job(ticket, context_).fingerprint(), context_.run_fingerprint}))
        return true;
    kept_.add(!standing->is_ok, standing->has_warnings);
    return false;
}

KeyTable<bool> ManifestQueue::stale_failures() const {
    KeyTable<bool> stale;
    standings_.for_each([&](const JobKey& key, const Standing& standing) {
        if (standing.is_unclaimed_failure && at_end() && !fault_) stale[key] = true;
    });
    return stale;
}

std::optional<Ticket> ManifestQueue::next_ticket() {
    try {
        return fault_ ? std::nullopt : manifest_.next(false);
    } catch (const Failure& failure) {
        fault_ = failure;
        return std::nullopt;
    }
}

Bundle ManifestQueue::take(size_t jobs) {
    if (!held_.empty()) return std::exchange(held_, {});
    Bundle bundle;
    if (jobs > 64) bundle.reserve(bundle_bytes + 2 * heavy_bytes);
    const int64_t start = monotonic_time();
    for (size_t count = 0, bytes = 0; count < jobs && bytes < bundle_bytes;) {
        const std::optional<Ticket> ticket = next_ticket();
        is_waiting_ = !ticket;
        if (!ticket) break;
        if (!is_to_run(*ticket)) {
            if (monotonic_time() - start > longest_search) break;
            continue;
        }
        ++taken_;
        ++count;
        size_t weight = ticket->text.size();
        // A file of unknown size, such as a pipe, may hold its reader up.
        if (std::error_code ignored; const auto& file = manifest_.file_of_last()) {
            weight += std::min<uintmax_t>(
                bundle_bytes, std::filesystem::file_size(locate(context_.folder, *file), ignored));
        }
        bytes += weight;
        (weight > heavy_bytes && !bundle.empty() ? held_ : bundle).add(*ticket);
        if (weight > heavy_bytes) break;
    }
    return bundle;
}

Bundle ManifestQueue::take_for_worker(size_t jobs, bool shares_manifest) {
    if (!held_.empty() || fault_) return take(jobs);
    Manifest::ExtentLimits limits{.jobs = jobs,
                                  .bytes = bundle_bytes,
                                  .bytes_in_a_line = heavy_bytes,
                                  .others_first = shard_.index - seen_ % shard_.count +
                                                  (shard_.index < seen_ % shard_.count ? shard_.count : 0),
                                  .stride = shard_.count,
                                  .shares_file = shares_manifest};
    if (standings_.size() > 0)
        limits.excludes = [&](const JobKey& key) { return standings_.find(key) != nullptr; };
    Manifest::Run run = manifest_.next_extent(limits);
    seen_ += run.jobs_seen;
    taken_ += run.bundle.size();
    return run.bundle.empty() ? take(jobs) : std::move(run.bundle);
}

std::optional<double> ManifestQueue::expected_jobs() const {
    const double share = manifest_.progress();
    if (share == 0) return std::nullopt;
    const double unseen = static_cast<double>(seen_) * (1 / share - 1) / static_cast<double>(shard_.count);
    const double unseen_records =
        static_cast<double>(standings_.size() - std::min(standings_.size(), kept_.done));
    return static_cast<double>(taken_) + std::max(0.0, unseen - unseen_records);
}

}  // namespace jordan
