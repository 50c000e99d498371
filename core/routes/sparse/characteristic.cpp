#include "core/routes/sparse/characteristic.hpp"

#include <cmath>
#include <numeric>

#include "core/factoring/factor.hpp"
#include "core/routes/modular/reconstruction.hpp"
#include "core/routes/proof/bounds.hpp"
#include "core/routes/sparse/blocks.hpp"
#include "core/routes/sparse/sequences.hpp"

namespace jordan {
namespace {

/// A short sequence shows a minimal polynomial up to this degree, as that of a star or a hypercube.
constexpr size_t probed_degree = 48;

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

    std::optional<Claims> solve() && {
        probe();
        // Nearly every network has many blocks at 0.
        prove({{0, 1}});
        const auto degree = static_cast<double>(degree_of_sequence(0));
        tasks_.require_memory(
            sizeof(ulong) * degree * bound() / log2_below(pattern_.prime_limit()),
            "the characteristic polynomial of a strong component of order " + std::to_string(matrix_.order()),
            "--factor x, or another factor, needs none");
        for (bool is_planned = false; bits() <= bound();) {
            if (!is_planned && !run_first_batch()) return std::nullopt;
            is_planned = bits() > bound() || run_round();
        }
        return factored();
    }

private:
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

    /// The proven factors, without their largest blocks, as many as there are sequences.
    Factorization divisor_after(size_t sequences) const {
        Factorization powers;
        for (const Claim& claim : proven_) {
            if (claim.sizes.size() > sequences)
                powers.push_back({claim.factor, std::reduce(claim.sizes.data() + sequences,
                                                            claim.sizes.data() + claim.sizes.size())});
        }
        return powers;
    }

    /// The order, less the degree of that.
    size_t degree_of_sequence(size_t number) const {
        size_t degree = matrix_.order();
        for (const Claim& claim : proven_) {
            for (size_t i = number; i < claim.sizes.size(); ++i)
                degree -= claim.factor.degree() * claim.sizes[i];
        }
        return degree;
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
        if (sequences.minimal(0).degree() == probed_degree) return;
        std::vector<ModPolynomial> minimal;
        for (size_t k = 0; k < lane_count; ++k) minimal.push_back(sequences.minimal(k));
        prove_factors_of(minimal, 2);
    }

    /// Finds how many sequences a prime takes. What they all have in common has at least that many blocks.
    bool run_first_batch() {
        Sequences first(pattern_, next_batch());
        std::vector<ModPolynomial> common;
        // The round to come is announced too, as if it took one sequence.
        const PlannedWork to_come(tasks_, missing_primes() * Sequences::cost(matrix_, degree_of_sequence(1)),
                                  1);
        while (first.count() < most_sequences_) {
            if (first.count() > 0) tuning_.note(Detour::rank_one_update);
            const size_t degree = degree_of_sequence(first.count() + 1);
            PlannedWork work = planned(degree);
            first.extend(degree, work);
            for (size_t k = 0; k < lane_count; ++k) {
                if (first.count() == 1) {
                    common.push_back(first.minimal(k));
                } else {
                    nmod_poly_gcd(common[k], common[k], first.minimal(k));
                }
            }
            if (first.count() > 1) prove_factors_of(common, first.count() - 1);
            std::vector<ModPolynomial> images =
                first.characteristic_polynomials(divisor_after(first.count()));
            if (2 * images.size() <= lane_count) continue;
            for (ModPolynomial& image : images) rounds_.fold().add(std::move(image));
            // If it took a second sequence only to see factors that are now proven, the others need none.
            const auto is_proven = [&](const ModPolynomial& each) { return open_part(each).degree() == 0; };
            sequences_ = first.count() == 2 && std::ranges::all_of(common, is_proven) ? 1 : first.count();
            return true;
        }
        return false;
    }

    /// The product of the distinct factors that are not proven.
    ModPolynomial open_part(const ModPolynomial& polynomial) const {
        ModPolynomial radical = polynomial.radical();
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
        std::ranges::sort(open, {}, &ModPolynomial::degree);
        std::vector<const ModPolynomial*> usual;
        for (const ModPolynomial& each : open) {
            if (each.degree() == open[open.size() / 2].degree()) usual.push_back(&each);
        }
        const std::optional<Polynomial> guess = guess_from(usual, matrix_.is_integral());
        if (!guess) return;
        std::vector<Polynomial> factors = irreducible_factors(*guess, tasks_);
        std::erase_if(factors, [&](const Polynomial& each) { return each.degree() > most_degree; });
        prove(std::move(factors));
    }

    /// For irreducible polynomials. One that is no factor has no blocks.
    void prove(std::vector<Polynomial> factors) {
        std::erase_if(
            factors, [&](const Polynomial& each) { return std::ranges::find(tried_, each) != tried_.end(); });
        std::vector<Partition> sizes(factors.size());
        tasks_.for_each(factors.size(), [&](size_t i) {
            sizes[i] =
                sparse_blocks(matrix_, factors[i], std::nullopt, tuning_, tasks_).value_or(Partition());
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
        std::vector<size_t> degrees;
        while (degrees.size() < sequences_) {
            const size_t degree = degrees.emplace_back(degree_of_sequence(degrees.size() + 1));
            round.cost += missing_primes() * Sequences::cost(matrix_, degree);
            round.steps_in_a_batch += 2 * degree;
        }
        const Factorization divisor = divisor_after(sequences_);
        const Yield yield = rounds_.run(round, [&](const PrimeBatch& batch) {
            Sequences sequences(pattern_, Lanes(batch.primes));
            for (const size_t degree : degrees) sequences.extend(degree, batch.work);
            return sequences.characteristic_polynomials(divisor);
        });
        return yield.is_mostly_lucky();
    }

    /// The proven factors are divided out before the reconstruction or after it, as the bound allows.
    Claims factored() {
        const bool divides_first = bits() > bound_without_proven();
        const Factorization proven = divisor_after(0);
        std::vector<ModPolynomial>& images = rounds_.fold().all;
        if (divides_first) {
            tasks_.for_each(images.size(), [&](size_t i) {
                nmod_poly_div(images[i], images[i], expand_modulo(proven, images[i].prime()));
            });
        }

        Polynomial rest = reconstruct(images, denominators_, tasks_);
        if (!divides_first) fmpz_poly_div(rest, rest, expand(proven));
        Claims claims = claims_without_sizes(factor(std::move(rest), tasks_));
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
};

}  // namespace

std::optional<Claims> claims_by_sequences(const RationalMatrix& matrix, size_t most_sequences,
                                          const Tuning& tuning, Tasks& tasks) {
    return SparseCharacteristic(matrix, most_sequences, tuning, tasks).solve();
}

Polynomial characteristic_of_cycle(const RationalMatrix& matrix) {
    Integer numerator = -1;
    Integer denominator = 1;
    for (size_t i = 0; i < matrix.order(); ++i) {
        fmpz_mul(numerator, numerator, matrix.numerators(i).front());
        fmpz_mul(denominator, denominator, matrix.denominator(i));
    }
    Polynomial result;
    fmpz_poly_set_coeff_fmpz(result, static_cast<slong>(matrix.order()), denominator);
    fmpz_poly_set_coeff_fmpz(result, 0, numerator);
    fmpz_poly_primitive_part(result, result);
    return result;
}

}  // namespace jordan
