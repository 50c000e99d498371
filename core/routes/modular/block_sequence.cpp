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

/// For each column y_a, the u_c A^t y_a, by t, the plane and c.
std::vector<std::vector<Integer>> exact_terms(const RationalMatrix& matrix, const BlockSequence::Plan& plan,
                                              size_t planes, Tasks& tasks) {
    const size_t n = matrix.order() / planes;
    const size_t b = plan.block;
    const size_t length = Relations::terms(n, b);
    const LimbOperator a(matrix, 52 - row_bits - std::bit_width(n), tasks);
    const WordRows in_a_plane = random_rows(b, n, row_bits, 1);
    WordRows in_each(planes * b, planes * n);
    for (size_t i = 0; i < in_each.rows(); ++i) std::copy_n(in_a_plane[i % b], n, in_each[i] + i / b * n);
    const WordOperator rows(in_each);
    const WordRows columns = random_rows(b, planes * n, column_bits, 2);
    const Split split{.pieces = b,
                      .batch = columns_in_a_batch,
                      .cost = plan.cost_of_sequence,
                      .steps_in_a_piece = length * length,
                      .subject = [&] { return matrix.digest().with("block sequence", b, planes); }};
    return in_pieces<std::vector<Integer>>(split, tasks, [&](const Batch& batch) {
        const size_t count = batch.pieces.size();
        WordRows own;
        for (const size_t column : batch.pieces) own.append(columns, column);
        LimbRows vectors(std::move(own), count, a.limb_bits());
        std::vector<std::vector<Integer>> found(count);
        IntegerRows term(count, planes * b);
        for (size_t t = 0; t < length; ++t) {
            if (t > 0) vectors = a.apply(vectors, batch.helpers);
            vectors.carry();
            vectors.project(rows, term, 0, batch.helpers);
            for (size_t i = 0; i < count; ++i) std::ranges::move(term[i], std::back_inserter(found[i]));
            batch.work.advance((2 * t + 1) * count);
        }
        return found;
    });
}

}  // namespace

std::optional<BlockSequence::Plan> BlockSequence::plan(const RationalMatrix& matrix, size_t chains,
                                                       double bits, double growth, size_t planes) {
    const auto e = static_cast<double>(planes);
    const double n = static_cast<double>(matrix.order()) / e;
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
        const double sequence = 2 * n * mean_bits * (cost_of_a_bit + e * n * (e * b + 40) / 30);
        const double prime =
            n * n * (5 * b + 12) + n * b * (b * b + 60 * b + 3 * mean_bits / Reductions::limb_bits + 200);
        if (const Plan plan{block, sequence, e * prime}; !best || plan.cost(bits) < best->cost(bits))
            best = plan;
    }
    return best;
}

BlockSequence::BlockSequence(const RationalMatrix& matrix, const Plan& plan, Tasks& tasks, size_t planes)
    : order_(matrix.order() / planes),
      plan_(plan),
      scale_(matrix.common_denominator()),
      terms_(planes, std::vector<Reductions>(Relations::terms(order_, plan.block))) {
    const size_t b = plan.block;
    std::vector<std::vector<Integer>> exact = matrix.is_integral()
                                                  ? exact_terms(matrix, plan, planes, tasks)
                                                  : exact_terms(matrix.cleared(), plan, planes, tasks);
    tasks.for_each(planes * terms_.front().size(), [&](size_t at) {
        std::vector<Integer> term;
        for (std::vector<Integer>& column : exact)
            std::ranges::move(std::span(column).subspan(at * b, b), std::back_inserter(term));
        terms_[at % planes][at / planes] = Reductions(term, b, b);
    });
}

WordRows BlockSequence::residues_of_plane(size_t plane, std::span<const ulong> primes) const {
    const std::vector<Reductions>& terms = terms_[plane];
    const size_t square = plan_.block * plan_.block;
    const WordRows powers =
        Reductions::powers(primes, std::ranges::max_element(terms, {}, &Reductions::limbs)->limbs());
    WordRows residues = WordRows::unset(primes.size(), terms.size() * square);
    for (size_t t = 0; t < terms.size(); ++t)
        terms[t].write(residues.view().from_column(t * square), primes, powers);
    return residues;
}

std::optional<Relations> BlockSequence::relations_of(const double* residues, ulong prime) const {
    return Relations::of_sequence(residues, order_, plan_.block, fmpz_fdiv_ui(scale_, prime), prime);
}

std::vector<Relations> BlockSequence::relations(std::span<const ulong> primes) const {
    const WordRows residues = residues_of_plane(0, primes);
    std::vector<Relations> found;
    for (size_t k = 0; k < primes.size(); ++k) {
        if (std::optional<Relations> each = relations_of(residues[k], primes[k]))
            found.push_back(std::move(*each));
    }
    return found;
}

std::vector<std::vector<Relations>> BlockSequence::relations(
    std::span<const ulong> primes, std::span<const std::vector<ulong>> roots) const {
    std::vector<WordRows> planes;
    while (planes.size() < terms_.size()) planes.push_back(residues_of_plane(planes.size(), primes));
    std::vector<std::vector<Relations>> found(primes.size());
    WordRows image(1, planes.front().width());
    for (size_t k = 0; k < primes.size(); ++k) {
        for (const ulong root : roots[k]) {
            image.assign(0, planes.front(), k);
            for (ulong plane = 1, power = root; plane < planes.size();
                 ++plane, power = power * root % primes[k])
                kernels().add_multiple(image[0], planes[plane][k], balanced(power, primes[k]), image.width(),
                                       modulus_of(primes[k]));
            if (std::optional<Relations> each = relations_of(image[0], primes[k]))
                found[k].push_back(std::move(*each));
        }
        if (found[k].size() < roots[k].size()) found[k].clear();
    }
    return found;
}

}  // namespace jordan
