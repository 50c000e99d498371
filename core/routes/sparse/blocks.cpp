#include "core/routes/sparse/blocks.hpp"

#include <chrono>

#include "core/base/error.hpp"
#include "core/base/stop.hpp"
#include "core/graph/symmetry.hpp"
#include "core/routes/modular/primes.hpp"
#include "core/routes/sparse/coincidences.hpp"
#include "core/routes/sparse/replay.hpp"
#include "core/routes/sparse/shifted.hpp"

namespace jordan {
namespace {

/// After so many rounds in which the matching has not shrunk, only what is sure to shrink it is taken.
constexpr size_t most_stalls = 4;

constexpr double harmless_growth = 2;
constexpr double trifling_seconds = 0.01;
constexpr double share_of_replay = 0.06;

class Levels {
public:
    Levels(const RationalMatrix& shifted, const PackedArithmetic* finite, const Tuning& tuning, Tasks& tasks)
        : shifted_(shifted),
          smith_(shifted, finite),
          constants_(smith_),
          tuning_(tuning),
          tasks_(tasks),
          first_words_(smith_.words()) {}

    /// The number of blocks that are left, which is at most `most`. Nothing if the Smith matrix has filled
    /// in.
    std::optional<size_t> count_blocks(size_t most) {
        throw_if_stopped();
        Search search;
        for (size_t before = 0, stalls = 0;;) {
            const size_t least = smith_.order() - constants_.match();
            ensure(least <= most, "the bounds on a nullity agree");
            if (least == most) return least;
            stalls = least > before ? 0 : stalls + 1;
            before = std::max(before, least);
            blocks_ = std::max(blocks_, least);
            search.takes_partial = stalls < most_stalls;
            const Coincidences found = find_coincidences(constants_, search, tuning_, tasks_);
            if (found.defect) most = std::min(most, least + *found.defect);
            if (least == most) return least;
            for (const Side side : {row_side, column_side}) smith_.replace(side, found.combinations[side]);
            if (!found.empty() && smith_.finite() == nullptr && has_filled_in()) return std::nullopt;
            search.effort = found.empty() ? Effort::whole : Effort::cheap;
        }
    }

    /// After `count_blocks`.
    size_t shorten_blocks() {
        const size_t steps = smith_.shorten_blocks(constants_.matching());
        smith_.drop_units(constants_.matching());
        return steps;
    }

private:
    /// The tails of combinations can make coincidences of their own, and those more. So once the Smith matrix
    /// has grown, its rounds may take only a share of the time that the many-primes proof would. A test with
    /// little patience gives up at once, whatever the clock.
    bool has_filled_in() {
        const auto words = static_cast<double>(smith_.words());
        if (words <= tuning_.patience * harmless_growth * static_cast<double>(first_words_)) return false;
        const Clock::time_point now = Clock::now();
        if (!deadline_) {
            const double seconds =
                share_of_replay * cost_of_replay(shifted_, blocks_) / multiply_adds_a_second;
            deadline_ = now + std::chrono::duration<double>(tuning_.patience * (seconds + trifling_seconds));
        }
        return now > *deadline_ || tuning_.patience < share_of_replay;
    }

    using Clock = std::chrono::steady_clock;

    const RationalMatrix& shifted_;
    SmithMatrix smith_;
    ConstantPart constants_;
    const Tuning& tuning_;
    Tasks& tasks_;
    size_t first_words_;
    /// The most that a level has had.
    size_t blocks_ = 0;
    std::optional<std::chrono::time_point<Clock, std::chrono::duration<double>>> deadline_;
};

std::optional<Partition> blocks_by_levels(const RationalMatrix& matrix, const Polynomial& factor,
                                          std::optional<size_t> multiplicity, bool is_diagonalizable,
                                          const PackedArithmetic* finite, const Tuning& tuning,
                                          Tasks& tasks) {
    const size_t d = factor.degree();

    const RationalMatrix value =
        shifted(matrix, factor, tuning, finite == nullptr ? nullptr : &finite->scalars());
    Levels levels(value, finite, tuning, tasks);
    // The sizes so far, and at most what they still lack. The first `open` blocks may go on.
    Partition sizes;
    size_t left = multiplicity.value_or(matrix.order() / d);
    for (size_t open = left; left > 0;) {
        const std::optional<size_t> nullity = levels.count_blocks(d * std::min(open, left));
        if (!nullity) return std::nullopt;
        ensure(*nullity % d == 0, "all roots of a factor have the same blocks");
        open = *nullity / d;
        if (open == 0) break;
        if (is_diagonalizable) return Partition(open, 1);
        if (sizes.empty()) sizes.resize(open);
        const bool is_forced = multiplicity && (open == 1 || left <= open + 1);
        const size_t steps = is_forced ? 1 : levels.shorten_blocks();
        ensure(open * steps <= left, "the blocks fit the multiplicity");
        for (size_t i = 0; i < open; ++i) sizes[i] += steps;
        left -= open * steps;
        if (is_forced) sizes.front() += std::exchange(left, 0);
    }
    ensure(!multiplicity || left == 0, "the blocks fill the multiplicity");
    return sizes;
}

}  // namespace

std::optional<Partition> sparse_blocks(const RationalMatrix& matrix, const Polynomial& factor,
                                       std::optional<size_t> multiplicity, const Tuning& tuning, Tasks& tasks,
                                       const PackedArithmetic* finite) {
    const PhaseScope phase(tasks, Phase::elimination);
    if (factor.degree() > matrix.order()) return Partition();
    const bool is_symmetric = finite == nullptr && is_symmetrizable(matrix);
    std::optional<Partition> sizes =
        blocks_by_levels(matrix, factor, multiplicity, is_symmetric, finite, tuning, tasks);
    if (sizes || is_symmetric) return sizes;
    // The transpose has the same blocks, and its kernel vectors can be far shorter.
    return blocks_by_levels(matrix.transposed(), factor, multiplicity, false, finite, tuning, tasks);
}

}  // namespace jordan
