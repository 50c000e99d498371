// The one loop over primes. A round draws primes, gives them in batches to a pure function that finds their
// residues, and folds those in, in the order of the primes. So the fold is the same whatever the threads.
// The residues of each prime are a piece of work, which can be saved, or found by another rank.
#pragma once

#include "core/base/pieces.hpp"
#include "core/base/stop.hpp"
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
    /// In multiply-adds, for the time left. If a full batch has steps, it reports them itself.
    double cost = 0;
    size_t steps_in_a_batch = 0;
    /// Names all that the residues depend on, but for their primes. It is what makes saved ones safe to use.
    std::function<Digest()> subject{};
    /// One task more.
    std::function<void()> beside{};
    /// If given, other primes are passed over.
    std::function<bool(ulong)> accepts{};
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
            if (const ulong prime = supply_.next(round.limit);
                (!round.accepts || round.accepts(prime)) && fmpz_fdiv_ui(avoided_, prime) != 0)
                bits += log2_below(primes.emplace_back(prime));
        }
        return primes;
    }

    Yield run(const Round& round, const std::function<Residues(const PrimeBatch&)>& residues_of) {
        const std::vector<ulong> primes = draw(round);
        // A piece is a prime, or a batch that must stay full.
        const size_t size = round.fills_batches ? round.batch : 1;
        const auto primes_of = [&](size_t piece) { return std::span(primes).subspan(piece * size, size); };
        const Split split{.pieces = primes.size() / size,
                          .batch = round.batch / size,
                          .tile = round.batch / size > row_padding ? size_t{4} : 1,
                          .cost = round.cost,
                          .steps_in_a_piece = round.steps_in_a_batch,
                          .subject = round.subject,
                          .label = [&](size_t piece) { return Digest().with(primes_of(piece)); },
                          .beside = round.beside};
        std::vector<Residues> found = in_pieces<Residues>(split, tasks_, [&](const Batch& batch) {
            std::vector<ulong> own;
            for (const size_t piece : batch.pieces)
                std::ranges::copy(primes_of(piece), std::back_inserter(own));
            return by_piece(residues_of({own, batch.helpers, batch.work}), own, size);
        });
        Yield yield{primes.size()};
        for (Residues& piece : found) {
            yield.residues += piece.size();
            for (auto& residue : piece) fold_.add(std::move(residue));
        }
        return yield;
    }

private:
    static std::vector<Residues> by_piece(Residues residues, std::span<const ulong> primes, size_t size) {
        std::vector<Residues> pieces(primes.size() / size);
        for (auto& residue : residues) {
            size_t piece = 0;
            if constexpr (requires { residue.prime(); })
                piece = (std::ranges::find(primes, residue.prime()) - primes.begin()) / size;
            pieces.at(piece).push_back(std::move(residue));
        }
        return pieces;
    }

    Primes supply_;
    Integer avoided_;
    Tasks& tasks_;
    Fold fold_;
};

}  // namespace jordan
