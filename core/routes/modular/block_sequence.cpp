#include "core/routes/modular/block_sequence.hpp"

#include <bit>
#include <cmath>

#include "core/base/pieces.hpp"
#include "core/krylov/space.hpp"

namespace jordan {
namespace {

/// Of the entries of U, which take room in each limb, and of Y.
constexpr unsigned row_bits = 7;
constexpr unsigned column_bits = 12;

/// A batch has at least the rows that the kernels need, and is soon saved.
constexpr size_t columns_in_a_batch = 4;

/// For each column y_a, the u_c A^t y_a at t b + c.
std::vector<std::vector<Integer>> exact_terms(const RationalMatrix& matrix, const BlockSequence::Plan& plan,
                                              Tasks& tasks) {
    const size_t n = matrix.order();
    const size_t b = plan.block;
    const size_t length = Relations::terms(n, b);
    const LimbOperator a(matrix, 52 - row_bits - std::bit_width(n), tasks);
    const WordOperator rows(random_rows(b, n, row_bits, 1));
    const WordRows columns = random_rows(b, n, column_bits, 2);
    const Split split{.pieces = b,
                      .batch = columns_in_a_batch,
                      .cost = plan.cost_of_sequence,
                      .steps_in_a_piece = length * length,
                      .subject = [&] { return matrix.digest().with("block sequence", b); }};
    return in_pieces<std::vector<Integer>>(split, tasks, [&](const Batch& batch) {
        const size_t count = batch.pieces.size();
        WordRows own;
        for (const size_t column : batch.pieces) own.append(columns, column);
        LimbRows vectors(std::move(own), count, a.limb_bits());
        std::vector<std::vector<Integer>> found(count);
        IntegerRows term(count, b);
        for (size_t t = 0; t < length; ++t) {
            if (t > 0) vectors = a.apply(vectors, batch.helpers);
            vectors.carry();
            vectors.project(rows, term, 0);
            for (size_t i = 0; i < count; ++i) std::ranges::move(term[i], std::back_inserter(found[i]));
            batch.work.advance((2 * t + 1) * count);
        }
        return found;
    });
}

}  // namespace

std::optional<BlockSequence::Plan> BlockSequence::plan(const RationalMatrix& matrix, size_t chains,
                                                       double bits, double growth) {
    const auto n = static_cast<double>(matrix.order());
    const auto scale_bits = static_cast<double>(matrix.common_denominator().bits() - 1);
    const double cost_of_a_bit =
        LimbOperator::cost_of_a_bit(matrix) * (1 + scale_bits / static_cast<double>(matrix.bits() + 20));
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
        if (const Plan plan{block, sequence, prime}; !best || plan.cost(bits) < best->cost(bits)) best = plan;
    }
    return best;
}

BlockSequence::BlockSequence(const RationalMatrix& matrix, const Plan& plan, Tasks& tasks)
    : order_(matrix.order()),
      plan_(plan),
      scale_(matrix.common_denominator()),
      terms_(Relations::terms(order_, plan.block)) {
    const size_t b = plan.block;
    std::vector<std::vector<Integer>> exact =
        matrix.is_integral() ? exact_terms(matrix, plan, tasks) : exact_terms(matrix.cleared(), plan, tasks);
    tasks.for_each(terms_.size(), [&](size_t t) {
        std::vector<Integer> term;
        for (std::vector<Integer>& column : exact)
            std::ranges::move(std::span(column).subspan(t * b, b), std::back_inserter(term));
        terms_[t] = Reductions(term, b, b);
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
