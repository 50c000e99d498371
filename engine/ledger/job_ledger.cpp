#include "engine/ledger/job_ledger.hpp"

#include <fmt/format.h>

#include "engine/machine.hpp"
#include "jobs/manifest/job.hpp"

namespace jordan {
namespace {

/// Where nobody asked for a checkpoint, a job pays nothing for it in its first nanoseconds.
constexpr int64_t unasked_delay = 500'000'000;

/// It is the same however the matrix was written, and whatever its limits are.
Digest hash_of_job(const FieldMatrix& matrix, const Settings& settings) {
    return matrix.digest().with(settings.canonical());
}

}  // namespace

JobLedger::JobLedger(const FieldMatrix& matrix, const Settings& settings, const std::string& folder,
                     Hooks hooks)
    : hooks_(std::move(hooks)),
      interval_(static_cast<int64_t>(std::min(settings.checkpoint.seconds, 1e9) * 1e9)),
      next_save_(monotonic_time() + interval_),
      crew_(hooks_.role == Role::helper ? Crew{1, 2} : Crew()) {
    if (settings.checkpoint.root.empty()) return;
    checkpoint_.emplace(locate(folder, settings.checkpoint.root), hash_of_job(matrix, settings));
    // A helper gets them from the owner.
    if (hooks_.role != Role::helper) {
        checkpoint_->load([&](std::string_view pieces) { receive(pieces), has_files_ = true; },
                          [&](const std::string& warning) { hooks_.warn(warning), has_files_ = true; });
    }
    if (!settings.checkpoint.is_asked && !has_files_)
        keeps_from_ = monotonic_time() + std::min(unasked_delay, interval_);
}

std::optional<std::string> JobLedger::find(const Digest& name) {
    const std::lock_guard lock(guard_);
    const auto piece = pieces_.find(name);
    if (piece == pieces_.end()) return std::nullopt;
    return hooks_.role == Role::owner ? piece->second : std::move(pieces_.extract(piece).mapped());
}

void JobLedger::keep(const Digest& name, const std::function<std::string()>& bytes) {
    const bool saves = checkpoint_ && monotonic_time() >= keeps_from_;
    if (!saves && hooks_.role == Role::alone) return;
    std::string own = bytes();
    std::string piece;
    std::unique_lock lock(guard_);
    if (crew_.size > 1) append_piece(piece, name, own);
    if (hooks_.role == Role::owner) pieces_[name] = own;
    if (saves) unsaved_bytes_ += unsaved_.emplace_back(name, std::move(own)).second.size();
    if (unsaved_bytes_ > hooks_.most_unsaved_bytes) next_save_ = 0;
    lock.unlock();
    if (!piece.empty()) hooks_.share(piece);
    save_if_due();
}

Crew JobLedger::crew() {
    const std::lock_guard lock(guard_);
    return crew_;
}

void JobLedger::wait() {
    std::unique_lock lock(guard_);
    has_come_.wait_for(lock, std::chrono::milliseconds(1));
}

void JobLedger::receive(std::string_view pieces) {
    const std::lock_guard lock(guard_);
    for_each_piece(pieces,
                   [&](const Digest& name, std::string_view bytes) { pieces_.try_emplace(name, bytes); });
    has_come_.notify_all();
}

void JobLedger::join(const Crew& crew) {
    const std::lock_guard lock(guard_);
    crew_ = crew;
}

void JobLedger::recount(const std::function<void(std::string_view)>& send) {
    constexpr size_t bytes_at_once = 1 << 20;
    const std::lock_guard lock(guard_);
    std::string pieces;
    for (const auto& [name, bytes] : pieces_) {
        append_piece(pieces, name, bytes);
        if (pieces.size() > bytes_at_once) send(std::exchange(pieces, {}));
    }
    if (!pieces.empty()) send(pieces);
}

void JobLedger::save() {
    const std::lock_guard saving(saving_);
    std::unique_lock lock(guard_);
    auto taken = std::exchange(unsaved_, {});
    const size_t size = std::exchange(unsaved_bytes_, 0);
    lock.unlock();
    if (taken.empty() || !checkpoint_) return;
    std::string pieces;
    pieces.reserve(size + taken.size() * (sizeof(Digest) + sizeof size));
    for (const auto& [name, bytes] : taken) append_piece(pieces, name, bytes);
    try {
        checkpoint_->save(pieces);
        has_files_ = true;
    } catch (const Failure& failure) {
        if (!std::exchange(has_warned_, true))
            hooks_.warn(fmt::format("{}; the job goes on, but its work is not saved", failure.what()));
        if (size > hooks_.most_unsaved_bytes / 2) return;
        lock.lock();
        std::ranges::move(taken, std::back_inserter(unsaved_));
        unsaved_bytes_ += size;
    }
}

void JobLedger::save_if_due() {
    const int64_t now = monotonic_time();
    // The other threads work on while one saves.
    if (int64_t due = next_save_; now >= due && next_save_.compare_exchange_strong(due, INT64_MAX)) {
        save();
        next_save_ = monotonic_time() + interval_;
    }
}

std::optional<std::string> JobLedger::saved_in() const {
    return has_files_ && checkpoint_ ? std::optional(checkpoint_->folder()) : std::nullopt;
}

}  // namespace jordan
