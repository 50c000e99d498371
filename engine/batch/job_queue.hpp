// Where a batch takes its jobs from.
#pragma once

#include <deque>

#include "engine/batch/progress.hpp"
#include "jobs/manifest/manifest.hpp"
#include "jobs/records/result_file.hpp"

namespace jordan {

class JobQueue {
public:
    virtual ~JobQueue() = default;

    /// At most this many jobs. It never waits, so the bundle may be empty before the end.
    virtual Bundle take(size_t jobs) = 0;
    /// The same for a worker, so the bundle may be an extent. One that shares the `manifest` reads the lines
    /// there.
    virtual Bundle take_for_worker(size_t jobs, bool /*shares_manifest*/) { return take(jobs); }
    virtual const File* manifest() const { return nullptr; }
    virtual bool at_end() const = 0;
    /// What to wait on when `take` gave nothing; negative if it should just be called again.
    virtual int descriptor() const { return -1; }
    /// About how many jobs there are to run in all, those taken included.
    virtual std::optional<double> expected_jobs() const = 0;
};

/// Jobs named one by one.
class ListQueue : public JobQueue {
public:
    /// Its line is its place in the list.
    void add(Ticket::Kind kind, std::string_view id, std::string_view text) {
        bundles_.emplace_back().add({kind, ++count_, 1, id, text});
    }

    Bundle take(size_t jobs) override;
    bool at_end() const override { return bundles_.empty(); }
    std::optional<double> expected_jobs() const override { return static_cast<double>(count_); }

private:
    std::deque<Bundle> bundles_;
    size_t count_ = 0;
};

struct Shard {
    size_t index = 0;
    size_t count = 1;
};

/// The jobs of a manifest that belong to a shard and have no record that stands.
class ManifestQueue : public JobQueue {
public:
    ManifestQueue(Manifest& manifest, const BatchContext& context, Shard shard = {}, Standings standings = {},
                  bool retry_failed = false)
        : manifest_(manifest),
          context_(context),
          shard_(shard),
          standings_(std::move(standings)),
          retry_failed_(retry_failed) {}

    Bundle take(size_t jobs) override;
    Bundle take_for_worker(size_t jobs, bool shares_manifest) override;
    const File* manifest() const override { return manifest_.file(); }
    bool at_end() const override { return held_.empty() && (manifest_.at_end() || fault_); }
    int descriptor() const override { return is_waiting_ ? manifest_.descriptor() : -1; }
    std::optional<double> expected_jobs() const override;

    /// The jobs passed over for their records.
    const Tally& kept() const { return kept_; }
    /// At the end: the failures for bad input whose jobs the manifest no longer has, as after a repair.
    KeyTable<bool> stale_failures() const;
    /// Why the manifest could not be read to its end. The jobs before that place still run.
    const std::optional<Failure>& fault() const { return fault_; }

private:
    std::optional<Ticket> next_ticket();
    bool is_to_run(const Ticket& ticket);

    Manifest& manifest_;
    const BatchContext& context_;
    Shard shard_;
    Standings standings_;
    bool retry_failed_;
    /// A heavy job that waits for a bundle of its own.
    Bundle held_;
    bool is_waiting_ = false;
    std::optional<Failure> fault_;
    size_t seen_ = 0;
    size_t taken_ = 0;
    Tally kept_;
};

}  // namespace jordan
