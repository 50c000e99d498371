// The one loop over primes. A round draws primes, gives them in batches to a pure function that finds their
// residues, and folds those in, in the order of the primes. So the state between rounds is the place in the
// supply and the fold, whatever the threads, and it can be written to bytes.
#pragma once

#include "core/base/archive.hpp"
#include "core/base/stop.hpp"
#include "core/base/tasks.hpp"
#include "core/numbers/integer.hpp"
#include "core/routes/modular/primes.hpp"

namespace jordan {

struct Round {
    /// Primes of at most `limit` are drawn until they have more bits than this.
    double bits = 0;
    ulong limit = limit_of_23_bit_primes;
    /// The most primes in a task, and whether each task must have so many.
    size_t batch = 1;
    bool fills_batches = false;
    /// In multiply-adds, for the time left. If a batch has steps, it reports them itself.
    double cost = 0;
    size_t steps_in_a_batch = 0;
    /// One task more.
    std::function<void()> beside{};
};

struct PrimeBatch {
    std::span<const ulong> primes;
    /// The last batches are open to the threads that have run out. Null for the others.
    Tasks* helpers;
    PlannedWork& work;
};

/// An unlucky prime gives no residue.
struct Yield {
    size_t primes = 0;
    size_t residues = 0;

    bool is_mostly_lucky() const { return 2 * residues > primes; }
};

std::vector<std::span<const ulong>> batches_of(std::span<const ulong> primes, const Round& round,
                                               size_t threads);

/// The fold that keeps every residue. Each knows its prime.
template <class Kept>
struct Collected {
    using Residue = Kept;

    std::vector<Residue> all;
    /// At most log2 of the product of their primes.
    double bits = 0;

    void add(Residue residue) {
        bits += log2_below(residue.prime());
        all.push_back(std::move(residue));
    }
    void transfer(Archive& archive) { archive(all, bits); }
};

template <class Fold>
class PrimeRounds {
public:
    using Residues = std::vector<typename Fold::Residue>;

    /// No prime that divides `avoided` is drawn.
    PrimeRounds(Primes supply, Integer avoided, Tasks& tasks)
        : supply_(std::move(supply)), avoided_(std::move(avoided)), tasks_(tasks) {}

    Fold& fold() { return fold_; }
    const Fold& fold() const { return fold_; }

    /// At least one. It serves work outside the rounds too, such as that of a first prime.
    std::vector<ulong> draw(const Round& round) {
        std::vector<ulong> primes;
        for (double bits = 0; primes.empty() || bits <= round.bits ||
                              (round.fills_batches && primes.size() % round.batch != 0);) {
            throw_if_stopped();
            if (const ulong prime = supply_.next(round.limit); fmpz_fdiv_ui(avoided_, prime) != 0)
                bits += log2_below(primes.emplace_back(prime));
        }
        return primes;
    }

    Yield run(const Round& round, const std::function<Residues(const PrimeBatch&)>& residues_of) {
        const std::vector<ulong> primes = draw(round);
        const std::vector<std::span<const ulong>> batches = batches_of(primes, round, tasks_.width());
        std::vector<Residues> found(batches.size());
        PlannedWork work(
            tasks_, round.cost,
            round.steps_in_a_batch > 0 ? round.steps_in_a_batch * batches.size() : primes.size());
        const size_t extra = round.beside ? 1 : 0;
        tasks_.for_each(extra + batches.size(), [&](size_t task) {
            if (task < extra) return round.beside();
            const size_t i = task - extra;
            found[i] =
                residues_of({batches[i], i + tasks_.width() >= batches.size() ? &tasks_ : nullptr, work});
            if (round.steps_in_a_batch == 0) work.advance(batches[i].size());
        });
        Yield yield{primes.size()};
        for (Residues& batch : found) {
            yield.residues += batch.size();
            for (auto& residue : batch) fold_.add(std::move(residue));
        }
        return yield;
    }

    void transfer(Archive& archive) { archive(supply_, fold_); }

private:
    Primes supply_;
    Integer avoided_;
    Tasks& tasks_;
    Fold fold_;
};

}  // namespace jordan
