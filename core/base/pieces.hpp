// Work in pieces that need not all be done here. A piece is a pure function of what its name stands for, so
// one that was saved by an earlier run, or found by another rank, is as good as our own.
#pragma once

#include <optional>
#include <vector>

#include "core/base/archive.hpp"
#include "core/base/digest.hpp"
#include "core/base/tasks.hpp"

namespace jordan {

/// The processes that work on one job, and this one's place among them.
struct Crew {
    size_t place = 0;
    size_t size = 1;

    bool operator==(const Crew&) const = default;
};

/// The finished pieces of one job. Any thread may call it.
class Ledger {
public:
    virtual ~Ledger() = default;

    virtual std::optional<std::string> find(const Digest& name) = 0;
    /// The bytes are asked for only if they are wanted.
    virtual void keep(const Digest& name, const std::function<std::string()>& bytes) = 0;
    virtual Crew crew() = 0;
    /// Sleeps a moment, or until a piece comes.
    virtual void wait() = 0;
};

struct Split {
    size_t pieces = 0;
    /// The most pieces in a task. Where they are fewer, they are a multiple of `tile` if they can be.
    size_t batch = 1;
    size_t tile = 1;
    /// In multiply-adds, of all pieces. If a piece has steps, its task reports them itself.
    double cost = 0;
    size_t steps_in_a_piece = 0;
    /// False if the tasks announce their work themselves.
    bool is_announced = true;
    /// The name of all, and what tells each from the others if its number does not. They are asked for only
    /// where there is a ledger.
    std::function<Digest()> subject{};
    std::function<Digest(size_t piece)> label{};
    /// One task more.
    std::function<void()> beside{};
};

struct Batch {
    std::span<const size_t> pieces;
    /// The last batches are open to the threads that have run out. Null for the others.
    Tasks* helpers;
    PlannedWork& work;
};

struct PieceCalls {
    std::function<void(const Batch&)> find;
    std::function<std::string(size_t piece)> bytes_of;
    std::function<void(size_t piece, std::string_view bytes)> restore;
};

/// Finds or restores each piece once.
void share_out(const Split& split, const PieceCalls& calls, Tasks& tasks);

/// `results_of` gives a result for each piece of a batch.
template <class Result>
std::vector<Result> in_pieces(const Split& split, Tasks& tasks,
                              const std::function<std::vector<Result>(const Batch&)>& results_of) {
    std::vector<Result> all(split.pieces);
    const auto find = [&](const Batch& batch) {
        std::vector<Result> found = results_of(batch);
        for (size_t i = 0; i < batch.pieces.size(); ++i) all[batch.pieces[i]] = std::move(found[i]);
    };
    share_out(split,
              {find, [&](size_t piece) { return Archive::bytes_of(all[piece]); },
               [&](size_t piece, std::string_view bytes) { Archive::restore(all[piece], bytes); }},
              tasks);
    return all;
}

/// For results that are each too little for a piece. `fill` sets some of them, from a first one on.
template <class Result>
std::vector<Result> in_ranges(size_t count, double cost, const std::function<Digest()>& subject, Tasks& tasks,
                              const std::function<void(size_t first, std::span<Result> results)>& fill) {
    constexpr double cost_of_a_range = 4e6;
    const size_t ranges = std::min(count, 1 + static_cast<size_t>(cost / cost_of_a_range));
    std::vector<Result> all;
    if (ranges <= 1) {
        all.resize(count);
        fill(0, all);
        return all;
    }
    const Split split{.pieces = ranges, .cost = cost, .subject = subject};
    for (std::vector<Result>& range : in_pieces<std::vector<Result>>(split, tasks, [&](const Batch& batch) {
             const size_t first = count * batch.pieces[0] / ranges;
             std::vector<std::vector<Result>> own(1);
             own[0].resize(count * (batch.pieces[0] + 1) / ranges - first);
             fill(first, own[0]);
             return own;
         }))
        std::ranges::move(range, std::back_inserter(all));
    return all;
}

}  // namespace jordan
