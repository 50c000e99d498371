#include "core/routes/sparse/coincidences.hpp"

#include <numeric>

#include "core/krylov/space.hpp"
#include "core/routes/modular/primes.hpp"
#include "core/routes/sparse/finite_dependences.hpp"
#include "core/routes/sparse/row_span.hpp"

namespace jordan {
namespace {

/// Most coincidences have coefficients of a few bits. Those go first, as they may make longer ones needless.
constexpr size_t short_digits = 2;
constexpr size_t growth_of_digits = 4;

/// A longer combination is not worth its fill, unless it is sure to help.
constexpr size_t most_lines_of_a_partial = 64;

/// A task for fewer lines than this costs more than it saves.
constexpr size_t lines_in_a_task = 2000;

/// Those of the span's dependences that hold with so many digits, as combinations of these lines.
std::vector<SparseVector> lifted(RowSpan& span, std::span<const uint32_t> lines, size_t digits) {
    const std::vector<uint32_t>& dependent = span.echelon().dependent();
    std::vector<SparseVector> found;
    // A failure in the core is dear, and a few of them show that the rest will fail too.
    for (size_t i = 0, failures = 0; i < dependent.size() && failures <= digits + 2 * found.size(); ++i) {
        if (std::optional<SparseVector> combination = span.vanishing_combination(dependent[i], digits)) {
            for (Nonzero& cell : *combination) cell.index = lines[cell.index];
            found.push_back(std::move(*combination));
        } else if (i >= span.echelon().dependent_before_core()) {
            ++failures;
        }
    }
    return found;
}

/// One diagonal block modulo one prime.
///
/// A dependence among its lines often runs through the whole network, with huge coefficients, while its cause
/// is local: on just those lines, some lines across are twins. If enough of them vanish there, the dependent
/// lines are left with fewer places than their number. So the two sides take turns, with ever more digits.
class BlockSearch {
public:
    BlockSearch(const Suspects& suspects, LineVectors lines, ulong prime, Search search, const Tuning& tuning,
                Tasks& tasks)
        : suspects_(suspects),
          places_(std::move(lines.places)),
          search_(search),
          tuning_(tuning),
          tasks_(tasks),
          own_(std::move(lines.vectors), places_.size(), prime, search.effort, tuning, tasks) {}

    Coincidences run() && {
        const SparseEchelon& echelon = own_.echelon();
        Coincidences found;
        found.defect = echelon.is_whole() ? std::optional(echelon.dependent().size()) : std::nullopt;
        for (size_t digits = short_digits; echelon.is_singular(); digits *= growth_of_digits) {
            found.combinations[suspects_.side] = lifted(own_, suspects_.lines, digits);
            if (found.empty() || !echelon.is_whole())
                found.combinations[across(suspects_.side)] = lifted_across(digits);
            if (!found.empty() || !echelon.is_whole()) break;
            tuning_.note(Detour::long_lift);
        }
        return found;
    }

private:
    /// The lines across, on the lines that take part in a dependence; or on all, while those are not known.
    void look_across() {
        tuning_.note(Detour::other_side);
        std::vector<uint32_t> involved(own_.rows().size());
        std::iota(involved.begin(), involved.end(), 0);
        if (own_.echelon().is_whole()) involved = own_.rows_in_dependences();
        std::vector<SparseVector> transposed(places_.size());
        for (uint32_t i = 0; i < involved.size(); ++i) {
            for (const Nonzero& cell : own_.rows()[involved[i]])
                transposed[cell.index].push_back({i, cell.value});
        }
        for (size_t j = 0; j < places_.size(); ++j) {
            if (!transposed[j].empty()) lines_across_.push_back(places_[j]);
        }
        std::erase_if(transposed, [](const SparseVector& each) { return each.empty(); });
        involved_ = involved.size();
        across_.emplace(std::move(transposed), involved_, own_.echelon().field().prime(), search_.effort,
                        tuning_, tasks_);
    }

    std::vector<SparseVector> lifted_across(size_t digits) {
        if (!across_) look_across();
        std::vector<SparseVector> found = lifted(*across_, lines_across_, digits);
        if (lines_across_.size() - found.size() < involved_) return found;
        std::erase_if(found, [&](const SparseVector& each) {
            return !search_.takes_partial || digits > short_digits || each.size() > most_lines_of_a_partial;
        });
        return found;
    }

    const Suspects& suspects_;
    std::vector<uint32_t> places_;
    Search search_;
    const Tuning& tuning_;
    Tasks& tasks_;
    RowSpan own_;
    std::optional<RowSpan> across_;
    std::vector<uint32_t> lines_across_;
    size_t involved_ = 0;
};

Coincidences search_block(ConstantPart& constants, const Suspects& suspects, Search search,
                          const Tuning& tuning, Tasks& tasks) {
    if (const PackedArithmetic* const finite = constants.smith().finite()) {
        const LineVectors lines = constants.vectors_of(suspects);
        Coincidences found;
        std::vector<SparseVector>& own = found.combinations[suspects.side] =
            finite_dependences(lines.vectors, lines.places.size(), *finite, tuning, tasks);
        for (SparseVector& combination : own) {
            for (Nonzero& cell : combination) cell.index = suspects.lines[cell.index];
        }
        found.defect = own.size();
        return found;
    }
    for (Primes primes(tuning.primes);;) {
        try {
            return BlockSearch(suspects, constants.vectors_of(suspects), primes.next(), search, tuning, tasks)
                .run();
        } catch (const UnluckyPrime&) {
            tuning.note(Detour::unlucky_prime);
        }
    }
}

}  // namespace

Coincidences find_coincidences(ConstantPart& constants, Search search, const Tuning& tuning, Tasks& tasks) {
    const std::vector<Suspects> suspects = constants.suspects();
    size_t lines = 0;
    for (const Suspects& each : suspects) lines += each.lines.size();
    std::vector<Coincidences> parts(suspects.size());
    const auto examine = [&](size_t i) {
        parts[i] = search_block(constants, suspects[i], search, tuning, tasks);
    };
    if (lines < lines_in_a_task) {
        Tasks().for_each(parts.size(), examine);
    } else {
        tasks.for_each(parts.size(), examine);
    }
    Coincidences all;
    for (Coincidences& part : parts) {
        all.defect = all.defect && part.defect ? std::optional(*all.defect + *part.defect) : std::nullopt;
        for (const Side side : {row_side, column_side})
            std::ranges::move(part.combinations[side], std::back_inserter(all.combinations[side]));
    }
    return all;
}

}  // namespace jordan
