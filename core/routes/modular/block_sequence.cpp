#include "core/routes/modular/block_sequence.hpp"

#include <bit>
#include <cmath>
#include <deque>
#include <mutex>
#include "core/krylov/space.hpp"

namespace jordan {
namespace {

/// Of the entries of U, which take room in each limb, and of Y.
constexpr unsigned row_bits = 7;
constexpr unsigned column_bits = 12;

IntegerRows exact_terms(const RationalMatrix& matrix, const BlockSequence::Plan& plan, Tasks& tasks) {
    const size_t n = matrix.order();
    const size_t b = plan.block;
    const LimbOperator a(matrix, 52 - row_bits - std::bit_width(n), tasks);
    const WordOperator rows(random_rows(b, n, row_bits, 1));
    const WordRows columns = random_rows(b, n, column_bits, 2);
    IntegerRows terms(Relations::terms(n, b) * b, b);
    struct Group {
        size_t first;
        LimbRows vectors;
        size_t term = 0;
    };
    // With more groups than threads, and one step at a time, a slow thread holds nobody up.
    const size_t groups = std::min(b, tasks.width() == 1 ? 1 : tasks.width() + 1);
    std::deque<Group> waiting;
    for (size_t i = 0; i < groups; ++i) {
        const WordRows own = slice(columns, b * i / groups, b * (i + 1) / groups);
        waiting.push_back({b * i / groups, LimbRows(own, own.rows(), a.limb_bits())});
    }
    const size_t length = Relations::terms(n, b);
    PlannedWork work(tasks, plan.cost_of_sequence, groups * length * length);
    std::mutex guard;
    tasks.for_each(std::min(groups, tasks.width()), [&](size_t /*thread*/) {
        for (std::unique_lock lock(guard); !waiting.empty();) {
            Group group = std::move(waiting.front());
            waiting.pop_front();
            lock.unlock();
            if (group.term > 0) group.vectors = a.apply(group.vectors);
            group.vectors.carry();
            group.vectors.project(rows, terms, group.term * b + group.first);
            work.advance(2 * group.term + 1);
            lock.lock();
            if (++group.term < length) waiting.push_back(std::move(group));
        }
    });
    return terms;
}

}  // namespace

std::optional<BlockSequence::Plan> BlockSequence::plan(const RationalMatrix& matrix, size_t chains,
                                                       double bits, double growth, size_t threads) {
    const auto n = static_cast<double>(matrix.order());
    const auto scale_bits = static_cast<double>(matrix.common_denominator().bits() - 1);
    const double cost_of_a_bit =
        LimbOperator::cost_of_a_bit(matrix) * (1 + scale_bits / static_cast<double>(matrix.bits() + 20));
    const auto time_of = [&](const Plan& plan) {
        return plan.cost_of_sequence / static_cast<double>(std::min(threads, plan.block)) +
               plan.cost_of_a_prime * bits / bits_of_a_prime / static_cast<double>(threads);
    };
    std::optional<Plan> best;
    // With one vector more than chains, a small random Y seldom misses a part of the space.
    for (size_t block = round_up(chains + 1, block_multiple); block <= widest_block;
         block += block_multiple) {
        const auto b = static_cast<double>(block);
        const double mean_bits = (growth + scale_bits) * n / b + static_cast<double>(matrix.bits()) + 30;
        // Beside the product: the projection, the carry, and the passes over the limbs.
        const double sequence = 2 * n * mean_bits * (cost_of_a_bit + n * (b + 40) / 30);
        const double prime =
            n * n * (5 * b + 12) + n * b * (b * b + 60 * b + 3 * mean_bits / Reductions::limb_bits + 200);
        if (const Plan plan{block, sequence, prime}; !best || time_of(plan) < time_of(*best)) best = plan;
    }
    return best;
}

BlockSequence::BlockSequence(const RationalMatrix& matrix, const Plan& plan, Tasks& tasks)
    : order_(matrix.order()),
      plan_(plan),
      scale_(matrix.common_denominator()),
      terms_(Relations::terms(order_, plan.block)) {
    const size_t b = plan.block;
    const IntegerRows exact =
        matrix.is_integral() ? exact_terms(matrix, plan, tasks) : exact_terms(matrix.cleared(), plan, tasks);
    tasks.for_each(terms_.size(), [&](size_t t) {
        terms_[t] = Reductions(exact.entries(t * b, (t + 1) * b), exact.width(), b);
    });
}

std::vector<Relations> BlockSequence::relations(std::span<const ulong> primes) const {
    const size_t square = plan_.block * plan_.block;
    const WordRows powers =
        Reductions::powers(primes, std::ranges::max_element(terms_, {}, &Reductions::limbs)->limbs());
    WordRows residues = WordRows::unset(primes.size(), terms_.size() * square);
    for (size_t t = 0; t < terms_.size(); ++t)
        terms_[t].write(residues.view().from_column(t * square), primes, powers);
    std::vector<Relations> found;
    for (size_t k = 0; k < primes.size(); ++k) {
        if (auto each = Relations::of_sequence(residues[k], order_, plan_.block,
                                               fmpz_fdiv_ui(scale_, primes[k]), primes[k]))
            found.push_back(std::move(*each));
    }
    return found;
}

}  // namespace jordan
