// In a crew of k, each member takes every k-th open piece, and then helps with those of the others, from the
// end. Nobody owns a piece. So a member that is slow, lost or on another route costs time, and no more.
#include "core/base/pieces.hpp"

#include <chrono>
#include <numeric>

#include "core/base/stop.hpp"

namespace jordan {
namespace {

/// In multiply-adds. Less is not worth its names, and less than some milliseconds is not worth the messages.
constexpr double least_cost_to_keep = 1e6;
constexpr double least_cost_to_share = 2e8;

/// A product with A and few rows waits for the memory.
size_t least_batch(const Split& split) {
    return split.tile == 1 ? 1 : std::min(2 * split.tile, split.batch);
}

/// They shrink towards the end, so that all end together even if some threads or ranks are slower.
std::vector<std::span<const size_t>> batches_of(std::span<const size_t> pieces, const Split& split,
                                                size_t threads, const Crew& crew) {
    const size_t least = std::min(least_batch(split), (pieces.size() + threads - 1) / threads);
    const size_t parts = threads == 1 && crew.size == 1 ? 1 : 2 * threads;
    std::vector<std::span<const size_t>> batches;
    while (!pieces.empty()) {
        const size_t share =
            parts == 1 ? pieces.size() : std::max(least, pieces.size() / parts / split.tile * split.tile);
        batches.push_back(pieces.first(std::min({share, split.batch, pieces.size()})));
        pieces = pieces.subspan(batches.back().size());
    }
    return batches;
}

class PieceSharing {
public:
    PieceSharing(const Split& split, const PieceCalls& calls, Tasks& tasks)
        : split_(split),
          calls_(calls),
          tasks_(tasks),
          ledger_(split.cost >= least_cost_to_keep ? tasks.ledger() : nullptr),
          subject_(ledger_ != nullptr ? split.subject() : Digest()),
          open_(split.pieces),
          are_done_(split.pieces),
          beside_(split.beside) {
        std::iota(open_.begin(), open_.end(), 0);
        std::erase_if(open_, [&](size_t piece) { return is_restored(piece); });
        work_.emplace(tasks, split.is_announced ? cost_of(open_.size()) : 0, open_.size() * steps());
    }

    void run() {
        while (!open_.empty() || beside_) {
            const Crew crew = current_crew();
            std::vector<size_t> own;
            std::ranges::copy_if(open_, std::back_inserter(own),
                                 [&](size_t piece) { return piece % crew.size == crew.place; });
            if (own.empty() && !beside_) own = pieces_of_others(crew);
            work_through(own, crew);
            forget_done();
        }
    }

private:
    using Clock = std::chrono::steady_clock;

    size_t steps() const { return std::max<size_t>(split_.steps_in_a_piece, 1); }
    double cost_of(size_t pieces) const {
        return split_.cost * static_cast<double>(pieces) /
               static_cast<double>(std::max<size_t>(split_.pieces, 1));
    }
    Digest name_of(size_t piece) const {
        return subject_.with(split_.label ? split_.label(piece) : Digest{split_.pieces, piece});
    }
    Crew current_crew() const {
        return ledger_ != nullptr && split_.cost >= least_cost_to_share ? ledger_->crew() : Crew();
    }

    bool is_restored(size_t piece) {
        const std::optional<std::string> bytes =
            ledger_ != nullptr ? ledger_->find(name_of(piece)) : std::nullopt;
        if (!bytes) return false;
        calls_.restore(piece, *bytes);
        are_done_[piece] = 1;
        if (work_) work_->advance(steps());
        return true;
    }

    void forget_done() {
        std::erase_if(open_, [&](size_t piece) { return are_done_[piece] != 0 || is_restored(piece); });
    }

    /// The last few are most likely in hand. They are waited for once, about as long as a batch takes.
    std::vector<size_t> pieces_of_others(const Crew& crew) {
        const size_t in_hand = (crew.size - 1) * tasks_.width() * least_batch(split_);
        if (open_.size() <= in_hand && !std::exchange(has_waited_, true)) {
            const PhaseScope waiting(tasks_, Phase::idle);
            const std::chrono::duration<double> patience(
                last_batch_ > 0 ? 1.5 * last_batch_ : cost_of(split_.batch) / multiply_adds_a_second);
            for (const auto end = Clock::now() + patience; !open_.empty() && Clock::now() < end;
                 forget_done()) {
                throw_if_stopped();
                ledger_->wait();
            }
        }
        // Each member begins at another distance from the end.
        const size_t share = std::min(open_.size(), std::max(tasks_.width(), open_.size() / (crew.size + 1)));
        const size_t skipped = crew.size == 2 ? 0 : std::min(crew.place * share, open_.size() - share);
        const auto first = open_.rbegin() + static_cast<ptrdiff_t>(skipped);
        return {first, first + static_cast<ptrdiff_t>(share)};
    }

    void work_through(std::span<const size_t> pieces, const Crew& crew) {
        const std::vector<std::span<const size_t>> batches = batches_of(pieces, split_, tasks_.width(), crew);
        const std::function<void()> beside = std::exchange(beside_, {});
        // One thread takes its pieces first, as other ranks may be waiting for them.
        const size_t extra = beside && tasks_.width() > 1 ? 1 : 0;
        tasks_.for_each(extra + batches.size(), [&](size_t task) {
            if (task < extra) return beside();
            if (current_crew() == crew)
                take(batches[task - extra], task - extra + tasks_.width() >= batches.size());
        });
        if (beside && extra == 0) beside();
    }

    void take(std::span<const size_t> batch, bool is_among_last) {
        std::vector<size_t> pieces(batch.begin(), batch.end());
        std::erase_if(pieces, [&](size_t piece) { return is_restored(piece); });
        if (pieces.empty()) return;
        const Clock::time_point start = Clock::now();
        calls_.find({pieces, is_among_last ? &tasks_ : nullptr, *work_});
        last_batch_ = std::chrono::duration<double>(Clock::now() - start).count();
        if (split_.steps_in_a_piece == 0) work_->advance(pieces.size());
        for (const size_t piece : pieces) {
            are_done_[piece] = 1;
            if (ledger_ != nullptr) ledger_->keep(name_of(piece), [&] { return calls_.bytes_of(piece); });
        }
    }

    const Split& split_;
    const PieceCalls& calls_;
    Tasks& tasks_;
    Ledger* ledger_;
    Digest subject_;
    std::vector<size_t> open_;
    /// Bytes, since threads write them side by side.
    std::vector<uint8_t> are_done_;
    std::function<void()> beside_;
    std::optional<PlannedWork> work_;
    /// In seconds.
    std::atomic<double> last_batch_ = 0;
    bool has_waited_ = false;
};

}  // namespace

void share_out(const Split& split, const PieceCalls& calls, Tasks& tasks) {
    PieceSharing(split, calls, tasks).run();
}

}  // namespace jordan
