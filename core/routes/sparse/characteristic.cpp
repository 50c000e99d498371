#include "core/routes/sparse/characteristic.hpp"

#include <atomic>
#include <cmath>
#include <numeric>

#include "core/base/time_limit.hpp"
#include "core/factoring/factor.hpp"
#include "core/graph/symmetry.hpp"
#include "core/kernels/euclid.hpp"
#include "core/kernels/limbs.hpp"
#include "core/routes/modular/reconstruction.hpp"
#include "core/routes/modular/repeated_factors.hpp"
#include "core/routes/proof/bounds.hpp"
#include "core/routes/sparse/blocks.hpp"
#include "core/routes/sparse/sequences.hpp"

namespace jordan {
namespace {

/// A short sequence shows a minimal polynomial up to this degree, as that of a star or a hypercube.
constexpr size_t probed_degree = 48;

/// A spin holds two matrices of doubles, which come to 1 GiB at about this order.
constexpr size_t largest_spun_order = 7000;

/// log2 of the sum of the squares of the entries, rounded up. It bounds that of the eigenvalues' moduli.
double square_norm_bits(const RationalMatrix& matrix) {
    // Each logarithm is rounded up by less than this.
    constexpr double slack = 1e-5;
    double bits = 0;
    for (size_t i = 0; i < matrix.order(); ++i)
        bits = log2_sum(
            bits, 2 * (log2_norm_above(matrix.numerators(i)) - log2_above(matrix.denominator(i)) + slack));
    return bits;
}

/// Undirected, and with as many entries in each row. It has no leaves, and its kernel vectors are long.
bool is_regular_graph(const RationalMatrix& matrix) {
    for (size_t i = 1; i < matrix.order(); ++i) {
        if (matrix.columns(i).size() != matrix.columns(0).size()) return false;
    }
    return is_symmetrizable(matrix);
}

class SparseCharacteristic {
public:
    SparseCharacteristic(const RationalMatrix& matrix, size_t most_sequences, const Tuning& tuning,
                         Tasks& tasks)
        : matrix_(matrix),
          pattern_(matrix),
          denominators_(matrix.product_of_denominators()),
          whole_bits_(MinorBounds(matrix).characteristic()),
          square_norm_bits_(square_norm_bits(matrix)),
          most_sequences_(most_sequences),
          tuning_(tuning),
          tasks_(tasks),
          rounds_(Primes(tuning.primes), denominators_, tasks) {}

    SequenceOutcome solve() && {
        probe();
        // Leaves and twins give nearly every network many blocks at 0.
        if (guessed_.empty() && !is_regular_graph(matrix_)) prove({{0, 1}});
        if (!guessed_.empty()) return handed_over();
        const auto degree = static_cast<double>(degree_of_sequence(0));
        tasks_.require_memory(
            sizeof(ulong) * degree * bound() / log2_below(pattern_.prime_limit()),
            "the characteristic polynomial of a strong component of order " + std::to_string(matrix_.order()),
            "--factor x, or another factor, needs none");
        for (bool is_planned = false; bits() <= bound();) {
            if (!is_planned && !plan()) return handed_over();
            is_planned = bits() > bound() || run_round();
        }
        return {factored()};
    }

private:
    SequenceOutcome handed_over() {
        tuning_.note(guessed_.empty() ? Detour::dense_characteristic : Detour::minimal_polynomial);
        return {std::nullopt, std::move(guessed_), std::move(proven_)};
    }

    /// In multiply-adds: one spin, and the check of a minimal polynomial of this degree on its generators.
    double price_of_minimal_polynomial(size_t degree, size_t generators) const {
        const auto n = static_cast<double>(matrix_.order());
        if (matrix_.order() > largest_spun_order) return HUGE_VAL;
        const double bits = 64 + whole_bits_ * static_cast<double>(degree) / n;
        return 2 * n * n * n +
               static_cast<double>(degree * generators) * bits * LimbOperator::cost_of_a_bit(matrix_);
    }

    /// Where the first sequence falls far short of the order, each prime takes many more, and each repeated
    /// factor a Smith matrix of its own. The degrees are those of the two largest invariant factors. The
    /// generators may be `doubt` times as many as those suggest.
    bool suits_minimal_polynomial(size_t degree, size_t second_degree, size_t doubt = 1) const {
        const size_t full = degree_of_sequence(1);
        if (tuning_.forced == Forced::sparse)
            return static_cast<double>(full - degree) > 4 / tuning_.patience;
        if (degree == 0 || 8 * (full - degree) < matrix_.order()) return false;
        const size_t sequences = (full + degree - 1) / degree;
        size_t generators = 2 * doubt * (1 + (full - degree) / std::max<size_t>(second_degree, 1));
        for (const Claim& claim : proven_) generators = std::max(generators, claim.sizes.size());
        const size_t repeated_roots = is_symmetrizable(matrix_) ? 0 : std::min(second_degree, full - degree);
        return price_of_minimal_polynomial(degree, generators) <
               missing_primes() * static_cast<double>(sequences) * Sequences::cost(matrix_, full) +
                   static_cast<double>(repeated_roots * lane_count) *
                       Sequences::cost(matrix_, matrix_.order());
    }

    /// The factors of the minimal polynomial, from as many short sequences as its coefficients need.
    std::vector<Polynomial> guess_factors(const std::vector<ModPolynomial>& first) {
        const size_t degree = first.front().degree();
        std::vector<ModPolynomial> radicals;
        const auto add = [&](const std::vector<ModPolynomial>& minimal) {
            const size_t known = radicals.size();
            radicals.resize(known + minimal.size());
            tasks_.for_each(minimal.size(),
                            [&](size_t k) { radicals[known + k] = radical_of(minimal[k]).monic(); });
        };
        add(first);
        for (;;) {
            if (const std::optional<Polynomial> radical = guess_from_usual(radicals, matrix_.is_integral()))
                return irreducible_factors(*radical, tasks_);
            if (static_cast<double>(radicals.size()) * log2_below(pattern_.prime_limit()) > 2 * whole_bits_)
                return {};
            std::vector<Sequences> more;
            while (more.size() < std::max(tasks_.width(), radicals.size() / lane_count / 3))
                more.emplace_back(pattern_, next_batch());
            tasks_.for_each(more.size(), [&](size_t i) {
                PlannedWork work = planned(degree);
                more[i].extend(degree, work);
            });
            std::vector<ModPolynomial> minimal;
            for (const Sequences& each : more) std::ranges::copy(each.minimal(), std::back_inserter(minimal));
            add(minimal);
        }
    }

    /// For the characteristic polynomial without the proven factors: its r roots have squares that sum to at
    /// most those of the entries, which bounds the product of their 1 + |a|.
    double bound_without_proven() const {
        const auto r = static_cast<double>(degree_of_sequence(0));
        return 2 + log2_above(denominators_) +
               (r > 0 ? r * log2_sum(0, (square_norm_bits_ - std::log2(r)) / 2) : 0);
    }

    double bound() const { return std::min(whole_bits_, bound_without_proven()); }
    double bits() const { return rounds_.fold().bits; }
    double missing_primes() const { return (bound() - bits()) / log2_below(pattern_.prime_limit()); }

    Lanes next_batch() { return Lanes(rounds_.draw(Lanes::round(0, pattern_.prime_limit()))); }

    /// The order, less the proven factors without their largest blocks, as many as there are sequences.
    size_t degree_of_sequence(size_t number) const {
        return Sequences::degree_left(matrix_.order(), proven_, number);
    }

    /// One batch, with a sequence of this degree.
    PlannedWork planned(size_t degree) const {
        return {tasks_, lane_count * Sequences::cost(matrix_, degree), 2 * degree};
    }

    void probe() {
        if (matrix_.order() < 8 * probed_degree) return;
        Sequences sequences(pattern_, next_batch());
        PlannedWork work = planned(probed_degree);
        sequences.extend(probed_degree, work);
        if (sequences.minimal()[0].degree() == probed_degree) return;
        const std::vector<ModPolynomial> minimal = sequences.minimal();
        // Smith matrices take a moment for a star, and minutes for a cage. They get a share of the other
        // price.
        constexpr double share = 0.15;
        const size_t degree = sequences.minimal()[0].degree();
        double price = price_of_minimal_polynomial(degree, matrix_.order() / 2);
        // Longer blocks take the many-primes proof as well.
        if (!is_squarefree(minimal.front()))
            price += whole_bits_ / bits_of_a_prime * std::pow(static_cast<double>(matrix_.order()), 3);
        if (price < HUGE_VAL && tuning_.forced == Forced::nothing)
            seconds_for_factors_ = share * price / multiply_adds_a_second;
        prove_factors_of(minimal, 2);
        if (has_overrun_) guessed_ = guess_factors(minimal);
        seconds_for_factors_.reset();
        has_overrun_ = false;
    }

    /// Every batch needs a first sequence, so the other threads take theirs while one batch finds out the
    /// rest.
    bool plan() {
        const size_t batches =
            std::min(tasks_.width(), 1 + static_cast<size_t>(missing_primes()) / lane_count);
        std::vector<Sequences> started;
        while (started.size() < batches) started.emplace_back(pattern_, next_batch());
        const auto extend = [&](Sequences& sequences) {
            const size_t degree = degree_of_sequence(sequences.count() + 1);
            PlannedWork work = planned(degree);
            sequences.extend(degree, work);
        };
        tasks_.for_each(batches, [&](size_t i) { extend(started[i]); });
        if (!run_first_batch(started.front(), extend)) return false;
        std::vector<std::vector<ModPolynomial>> found(batches - 1);
        tasks_.for_each(found.size(), [&](size_t i) {
            while (started[i + 1].count() < sequences_) extend(started[i + 1]);
            found[i] = started[i + 1].characteristic_polynomials(proven_);
        });
        for (std::vector<ModPolynomial>& images : found) {
            for (ModPolynomial& image : images) rounds_.fold().add(std::move(image));
        }
        return true;
    }

    /// Finds how many sequences a prime takes. What they all have in common has at least that many blocks.
    bool run_first_batch(Sequences& first, const std::function<void(Sequences&)>& extend) {
        const std::vector<ModPolynomial> largest = first.minimal();
        std::vector<ModPolynomial> common = largest;
        // The round to come is announced too, as if it took one sequence.
        const PlannedWork to_come(tasks_, missing_primes() * Sequences::cost(matrix_, degree_of_sequence(1)),
                                  1);
        size_t second_degree = 0;
        const auto hands_over = [&](size_t doubt) {
            const bool suits = suits_minimal_polynomial(largest[0].degree(), second_degree, doubt);
            if (suits) guessed_ = guess_factors(largest);
            return suits;
        };
        for (;; extend(first)) {
            if (first.count() > 1) tuning_.note(Detour::rank_one_update);
            for (size_t k = 0; k < lane_count && first.count() > 1; ++k)
                common[k] = gcd_of(common[k], first.minimal()[k]);
            if (first.count() <= 2) second_degree = common[0].degree();
            // One eigenvalue with dozens of blocks, as the Laplacian of a grid has, shows only in a third
            // sequence.
            constexpr size_t doubt_before_third = 8;
            if (first.count() == std::min<size_t>(2, most_sequences_) &&
                hands_over(most_sequences_ > 2 ? doubt_before_third : 1))
                return false;
            if (first.count() > 1) prove_factors_of(common, first.count() - 1);

            std::vector<ModPolynomial> images = first.characteristic_polynomials(proven_);
            const bool is_whole = 2 * images.size() > lane_count;
            if ((first.count() == 3 || (first.count() == 2 && is_whole)) && hands_over(1)) return false;
            if (!is_whole && first.count() >= most_sequences_) return false;
            if (!is_whole) continue;
            for (ModPolynomial& image : images) rounds_.fold().add(std::move(image));
            // If it took a second sequence only to see factors that are now proven, the others need none.
            const auto is_proven = [&](const ModPolynomial& each) { return open_part(each).degree() == 0; };
            sequences_ = first.count() == 2 && std::ranges::all_of(common, is_proven) ? 1 : first.count();
            return true;
        }
    }

    /// The product of the distinct factors that are not proven.
    ModPolynomial open_part(const ModPolynomial& polynomial) const {
        ModPolynomial radical = radical_of(polynomial);
        for (const Claim& claim : proven_) {
            const ModPolynomial image(claim.factor, radical.prime());
            if (image.degree() > 0) radical.remove(image);
        }
        return radical.monic();
    }

    /// The Smith matrix of a factor of degree d costs about as much as d sequences more.
    void prove_factors_of(const std::vector<ModPolynomial>& images, size_t most_degree) {
        std::vector<ModPolynomial> open;
        for (const ModPolynomial& each : images) open.push_back(open_part(each));
        const std::optional<Polynomial> guess = guess_from_usual(open, matrix_.is_integral());
        if (!guess) return;
        std::vector<Polynomial> factors = irreducible_factors(*guess, tasks_);
        // Proving them all saves a sequence in each batch to come.
        constexpr double batches_for_a_degree = 8;
        if (static_cast<double>(guess->degree() * lane_count) * batches_for_a_degree > missing_primes() ||
            seconds_for_factors_)
            std::erase_if(factors, [&](const Polynomial& each) { return each.degree() > most_degree; });
        prove(std::move(factors));
    }

    /// For irreducible polynomials. One that is no factor has no blocks.
    void prove(std::vector<Polynomial> factors) {
        std::erase_if(
            factors, [&](const Polynomial& each) { return std::ranges::find(tried_, each) != tried_.end(); });
        std::vector<Partition> sizes(factors.size());
        // Some cost more than others, so each may take twice its share.
        std::optional<double> seconds = seconds_for_factors_;
        if (seconds) *seconds /= std::max(1.0, static_cast<double>(factors.size()) / 2);
        tasks_.for_each(factors.size(), [&](size_t i) {
            if (has_overrun_) return;
            const auto blocks = [&] {
                return sparse_blocks(matrix_, factors[i], std::nullopt, tuning_, tasks_);
            };
            const std::optional<std::optional<Partition>> found = TimeLimit::attempt(seconds, blocks);
            sizes[i] = found.value_or(std::nullopt).value_or(Partition());
            if (seconds && (!found || !*found)) has_overrun_ = true;
        });
        for (size_t i = 0; i < factors.size(); ++i) {
            tried_.push_back(factors[i]);
            if (sizes[i].empty()) continue;
            tuning_.note(Detour::proven_part);
            proven_.push_back(
                {factors[i], std::reduce(sizes[i].begin(), sizes[i].end()), sizes[i], Proof::matching});
        }
    }

    /// The primes that are still needed, a task for each batch. False if most of them fail.
    bool run_round() {
        Round round = Lanes::round(bound() - bits(), pattern_.prime_limit());
        // Those before the last have half the terms.
        const size_t terms = degree_of_sequence(0);
        const size_t degree = degree_of_sequence(sequences_);
        round.cost =
            missing_primes() * (static_cast<double>(sequences_ - 1) * Sequences::cost(matrix_, terms / 2) +
                                Sequences::cost(matrix_, degree));
        round.steps_in_a_batch = (sequences_ - 1) * round_up(terms, 2) + 2 * degree;
        round.subject = [&] { return matrix_.digest().with("sequences", sequences_, terms, degree); };

        const Yield yield = rounds_.run(round, [&](const PrimeBatch& batch) {
            Sequences sequences(pattern_, Lanes(batch.primes));
            while (sequences.count() + 1 < sequences_) sequences.pass_over(proven_, batch.work);
            sequences.extend(degree, batch.work);
            return sequences.characteristic_polynomials(proven_);
        });
        return yield.is_mostly_lucky();
    }

    /// The proven factors are divided out before the reconstruction or after it, as the bound allows.
    Claims factored() {
        const bool divides_first = bits() > bound_without_proven();
        const Factorization proven = Sequences::without_largest(proven_, 0);
        std::vector<ModPolynomial>& images = rounds_.fold().all;
        if (divides_first) {
            tasks_.for_each(images.size(), [&](size_t i) {
                nmod_poly_div(images[i], images[i], expand_modulo(proven, images[i].prime()));
            });
        }

        Polynomial rest = reconstruct(images, denominators_, tasks_);
        for (const auto& [base, exponent] : divides_first ? Factorization() : proven) {
            base == Polynomial{0, 1} ? fmpz_poly_shift_right(rest, rest, static_cast<slong>(exponent))
                                     : fmpz_poly_div(rest, rest, base.power(exponent));
        }
        // With one sequence, the open factors have one block each, and are seldom repeated.
        const std::vector<Polynomial> repeated =
            sequences_ > 1 ? guess_repeated_factors(addresses_of(images), matrix_.is_integral(), tasks_)
                           : std::vector<Polynomial>();
        Claims claims = claims_without_sizes(factor(std::move(rest), tasks_, repeated));
        std::ranges::move(proven_, std::back_inserter(claims));
        return claims;
    }

    const RationalMatrix& matrix_;
    LanePattern pattern_;
    Integer denominators_;
    double whole_bits_;
    double square_norm_bits_;
    size_t most_sequences_;
    const Tuning& tuning_;
    Tasks& tasks_;
    PrimeRounds<Collected<ModPolynomial>> rounds_;
    Claims proven_;
    std::vector<Polynomial> tried_;
    size_t sequences_ = 1;
    std::optional<double> seconds_for_factors_;
    std::atomic<bool> has_overrun_ = false;
    /// Not empty once the dense route is to take over.
    std::vector<Polynomial> guessed_;
};

}  // namespace

SequenceOutcome claims_by_sequences(const RationalMatrix& matrix, size_t most_sequences, const Tuning& tuning,
                                    Tasks& tasks) {
    return SparseCharacteristic(matrix, most_sequences, tuning, tasks).solve();
}

}  // namespace jordan
