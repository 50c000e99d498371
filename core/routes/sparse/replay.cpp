#include "core/routes/sparse/replay.hpp"

#include <numeric>

#include "core/base/error.hpp"
#include "core/routes/modular/residue_matrix.hpp"
#include "core/routes/proof/bounds.hpp"
#include "core/routes/sparse/lane_echelon.hpp"
#include "core/routes/sparse/shifted.hpp"
#include "core/routes/sparse/sparse_echelon.hpp"

namespace jordan {
namespace {

/// The rows in the order of their elimination, each with the column of its pivot.
using Plan = std::vector<std::pair<uint32_t, uint32_t>>;

Plan plan_of(const RationalMatrix& matrix, const Tuning& tuning, Tasks& tasks) {
    const SparseEchelon first(numerator_rows(matrix), matrix.order(), Primes(tuning.primes).next(),
                              Effort::whole, tuning, tasks);
    Plan plan;
    size_t entries = 0;
    for (const auto& pivot : first.pivots()) {
        plan.emplace_back(pivot.row, pivot.column);
        entries += pivot.lower.size() + pivot.upper.size();
    }
    for (const uint32_t row : first.dependent()) plan.emplace_back(row, LaneEchelon::none);
    tasks.require_memory(static_cast<double>(entries * lane_count * sizeof(double)),
                         "the elimination of a part of order " + std::to_string(matrix.order()),
                         "a part of the network may fit");
    return plan;
}

LaneVector row_in_lanes(const RationalMatrix& matrix, uint32_t row, const Lanes& primes) {
    const auto columns = matrix.columns(row);
    LaneVector vector{{columns.begin(), columns.end()}, std::vector<double>(columns.size() * lane_count)};
    for (size_t lane = 0; lane < lane_count; ++lane) {
        const ulong p = primes[lane];
        const ulong scale = n_invmod(fmpz_fdiv_ui(matrix.denominator(row), p), p);
        for (size_t k = 0; k < columns.size(); ++k)
            vector.values[k * lane_count + lane] =
                balanced(n_mulmod2(fmpz_fdiv_ui(matrix.numerators(row)[k], p), scale, p), p);
    }
    return vector;
}

struct Growth {
    /// How many blocks have at least the size 1, 2, ...
    std::vector<size_t> counts;
    /// Of the primes at which this holds.
    double bits = 0;

    using Residue = Growth;
    /// A nullity can only rise modulo a prime, so the least counts are the only ones that can be true.
    void add(Growth other) {
        if (counts.empty() || other.counts < counts) {
            *this = std::move(other);
        } else if (other.counts == counts) {
            bits += other.bits;
        }
    }
    void transfer(Archive& archive) { archive(counts, bits); }
};

/// The growth of chains in bases.cpp, modulo primes, up to the first level with at most `last_count` chains.
Growth grow(const RationalMatrix& matrix, const Plan& plan, const Lanes& primes, size_t last_count) {
    LaneEchelon echelon(matrix.order(), primes);
    std::array<double, lane_count> minus_one{};
    minus_one.fill(-1);
    std::vector<LaneVector> tops;
    for (const auto& [row, column] : plan) {
        if (std::optional<LaneVector> relation =
                echelon.express_or_insert(row_in_lanes(matrix, row, primes), row, column))
            tops.emplace_back(std::move(*relation)).append(row, minus_one.data());
    }
    Growth growth{{tops.size()}};
    while (tops.size() > last_count) {
        std::vector<LaneVector> higher;
        for (LaneVector& top : tops) {
            if (std::optional<LaneVector> preimage =
                    echelon.express_or_insert(std::exchange(top, {}), LaneEchelon::none))
                higher.push_back(std::move(*preimage));
        }
        tops = std::move(higher);
        growth.counts.push_back(tops.size());
    }
    for (size_t lane = 0; lane < lane_count; ++lane)
        growth.bits += echelon.is_lost(lane) ? 0 : log2_below(primes[lane]);
    return growth;
}

std::vector<size_t> proven_counts(const RationalMatrix& matrix, size_t last_count, const Tuning& tuning,
                                  Tasks& tasks) {
    const double bound = MinorBounds(matrix).characteristic();
    const Plan plan = plan_of(matrix, tuning, tasks);
    PrimeRounds<Growth> rounds(Primes(tuning.primes), matrix.product_of_denominators(), tasks);
    while (rounds.fold().bits <= bound) {
        Round round = Lanes::round(bound - rounds.fold().bits, prime_limit_for(1));
        round.cost =
            cost_of_replay(matrix, std::ranges::count(plan, LaneEchelon::none, &Plan::value_type::second));
        round.subject = [&] { return matrix.digest().with("growth", last_count); };
        rounds.run(round, [&](const PrimeBatch& batch) {
            return std::vector{grow(matrix, plan, Lanes(batch.primes), last_count)};
        });
    }
    return rounds.fold().counts;
}

}  // namespace

// The elimination has some times the entries of the matrix, and each costs a wide product in every lane. Each
// chain that has ended adds a dense row.
double cost_of_replay(const RationalMatrix& shifted, size_t blocks) {
    const double batches = 1 + MinorBounds(shifted).characteristic() / (2 * bits_of_a_prime * lane_count);
    const size_t n = shifted.order();
    return batches * static_cast<double>(n) *
           static_cast<double>(120 * (shifted.nonzeros() + n) + 8 * blocks * n);
}

Partition replayed_blocks(const RationalMatrix& matrix, const Polynomial& factor,
                          std::optional<size_t> multiplicity, const Tuning& tuning, Tasks& tasks) {
    const PhaseScope phase(tasks, Phase::proof);
    tuning.note(Detour::replay);
    const size_t d = factor.degree();
    // A last block takes what is left of the multiplicity.
    const std::vector<size_t> counts =
        proven_counts(shifted(matrix, factor, tuning), multiplicity ? d : 0, tuning, tasks);
    Partition sizes(counts.front() / d);
    for (const size_t count : counts) {
        ensure(count % d == 0, "all roots of a factor have the same blocks");
        for (size_t i = 0; i < count / d; ++i) ++sizes[i];
    }
    const size_t total = std::reduce(sizes.begin(), sizes.end());
    if (!multiplicity || total == *multiplicity) return sizes;
    ensure(total < *multiplicity && counts.back() == d, "the blocks fit the multiplicity");
    sizes.front() += *multiplicity - total;
    return sizes;
}

}  // namespace jordan
