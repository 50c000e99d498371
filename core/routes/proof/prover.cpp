#include "core/routes/proof/prover.hpp"

#include <algorithm>
#include <limits>

#include "core/base/error.hpp"
#include "core/factoring/factor.hpp"
#include "core/kernels/euclid.hpp"
#include "core/routes/modular/modular_pipeline.hpp"
#include "core/routes/modular/reconstruction.hpp"
#include "core/routes/modular/repeated_factors.hpp"
#include "core/routes/proof/witnesses.hpp"

namespace jordan {
namespace {

/// Between guesses the primes grow by this factor. A smaller one overshoots less, in thinner batches.
constexpr double growth_between_guesses = 2;

/// A round of primes is not worth starting for fewer bits than this.
constexpr double least_round = 4 * bits_of_a_prime - 1;

/// Of the primes. Later, the guess is more often right; earlier, more are left to hide its factoring.
constexpr double share_before_guess = 0.9;

/// Of a bound, as a rule.
constexpr double share_left_by_tightening = 0.85;

bool any_open(const Claims& claims) {
    return std::ranges::any_of(claims, &Claim::is_open);
}

}  // namespace

Prover::Prover(const RationalMatrix& matrix, const MinorBounds& bounds, const Tuning& tuning, Wants wants,
               Tasks& tasks)
    : tuning_(tuning),
      wants_(std::move(wants)),
      tasks_(tasks),
      bounds_(bounds),
      survey_(matrix, Primes(tuning.primes), tasks) {
    if (tuning.forced == Forced::relations) survey_.insist_on_relations();
}

double Prover::budget(double bits, const Claims& claims) const {
    if (tuning_.forced == Forced::witnesses) return std::numeric_limits<double>::infinity();
    if (tuning_.favours_primes()) return 0;
    return cost_of_many_primes(claims, survey_, bits);
}

void Prover::tighten_bounds(double bits, const std::function<void()>& beside) {
    // It saves at least 7% of the primes of a dense matrix, and often half.
    const RationalMatrix& matrix = survey_.matrix().matrix();
    const double cost = MinorBounds::cost_of_tightening(matrix);
    const bool pays = tuning_.favours_primes() || 10 * cost < survey_.cost_of_reaching(bits);
    if (!pays || std::exchange(has_tightened_, true)) return;
    bounds_.tighten(matrix, tasks_, beside);
}

// The product of the distinct factors has the smallest coefficients of all that determine the answer.
std::optional<Polynomial> Prover::guess_radical() {
    const size_t known = radicals_.size();
    radicals_.resize(survey_.images().size(), ModPolynomial(2));
    const bool is_squarefree = known > 0 && radicals_.front().degree() == survey_.matrix().matrix().order();
    tasks_.for_each(radicals_.size() - known, [&](size_t i) {
        const Image& image = survey_.images()[known + i];
        const bool is_chain =
            !image.summands.empty() && image.summands.back().divides(image.summands.front());
        radicals_[known + i] = is_squarefree
                                   ? image.characteristic
                                   : radical_of(is_chain ? image.summands.front() : image.characteristic);
    });
    const size_t degree = std::ranges::max_element(radicals_, {}, &ModPolynomial::degree)->degree();
    std::vector<const ModPolynomial*> fullest;
    for (const ModPolynomial& radical : radicals_) {
        if (radical.degree() == degree) fullest.push_back(&radical);
    }
    return guess_from(fullest, survey_.matrix().matrix().is_integral());
}

/// Nothing if the polynomials are not the factors of the characteristic polynomial modulo an admissible
/// prime.
std::optional<Claims> Prover::claims_at_first_prime(const std::vector<Polynomial>& irreducibles) {
    Factorization factors;
    for (const Polynomial& each : irreducibles) factors.push_back({each, 1});
    for (;; survey_.replace_first_prime()) {
        const ulong prime = survey_.first_image().prime();
        if (!is_admissible(factors, prime)) continue;
        ModPolynomial left = survey_.first_image().characteristic;
        for (Power& factor : factors) {
            factor.exponent = left.remove(ModPolynomial(factor.base, prime));
            if (factor.exponent == 0) return std::nullopt;
        }
        if (left.degree() > 0) return std::nullopt;
        try {
            std::vector<Partition> sizes = sizes_modulo(survey_.first_spin().presentation, factors, tasks_);
            Claims claims;
            for (size_t i = 0; i < factors.size(); ++i) {
                const Proof proof = sizes[i].size() == 1 ? Proof::one_block : Proof::none;
                claims.push_back({factors[i].base, factors[i].exponent, std::move(sizes[i]), proof,
                                  wants_(factors[i].base)});
            }
            return claims;
        } catch (const UnluckyPrime&) {
            continue;
        }
    }
}

/// The claims, with the characteristic polynomial proven by witnesses, if that is the cheaper way and works.
std::optional<Claims> Prover::prove_guess(const std::vector<Polynomial>& irreducibles) {
    std::optional<Claims> claims = claims_at_first_prime(irreducibles);
    if (!claims) return std::nullopt;
    const double allowed =
        budget(std::max(bounds_.characteristic(), bits_for_many_primes(*claims, bounds_)), *claims);
    if (cost_of_witnesses(*claims, survey_) >= allowed) return std::nullopt;
    witnessed_prime_ = survey_.first_image().prime();
    if (!prove_by_witnesses(*claims, survey_, allowed, Primes(tuning_.primes), tasks_)) return std::nullopt;
    return claims;
}

Claims Prover::solve(const std::vector<Polynomial>& hints) {
    const PhaseScope phase(tasks_, Phase::charpoly);
    if (!hints.empty()) {
        if (auto claims = prove_guess(hints)) return close(std::move(*claims));
    }
    const double bound = bounds_.characteristic();
    std::optional<Polynomial> radical = guess_radical();
    if (!radical && 2 * radicals_.front().degree() > survey_.matrix().matrix().order())
        survey_.expect_long_way();
    // The minimal polynomial is about as much larger than the radical as it is longer.
    const auto suits_witnesses = [&](double radical_bits) {
        const size_t degree = survey_.first_spin().plan.lengths.front();
        const double bits =
            radical_bits * static_cast<double>(degree) / static_cast<double>(radicals_.back().degree());
        return cost_of_annihilator_check(survey_, degree, bits) < budget(bound);
    };
    const auto worth_guessing = [&] {
        if (tuning_.forced == Forced::witnesses) return survey_.bits() < 2 * bound + least_round;
        return 2 * growth_between_guesses * survey_.bits() < bound &&
               suits_witnesses(std::max(least_round, 2 * survey_.bits()));
    };
    while (!radical && worth_guessing()) {
        const double one_each =
            std::min(bound / 2, static_cast<double>(tasks_.width()) * bits_of_a_prime - 1);
        survey_.extend(std::max({least_round, one_each, (growth_between_guesses - 1) * survey_.bits()}),
                       bound);
        radical = guess_radical();
    }
    // Witnesses wait for the factors, while primes can run beside the factoring.
    if (radical && suits_witnesses(static_cast<double>(std::abs(fmpz_poly_max_bits(*radical))))) {
        const std::vector<Polynomial> irreducibles = irreducible_factors(*radical, tasks_);
        if (auto claims = prove_guess(irreducibles)) return close(std::move(*claims));
        return solve_with(characteristic_by_bound(irreducibles, std::nullopt));
    }
    return solve_with(characteristic_by_bound(hints, std::move(radical)));
}

Factorization Prover::characteristic_by_bound(std::vector<Polynomial> hints,
                                              std::optional<Polynomial> unfactored_hint) {
    // A part of the tightening is serial, so the first primes run beside it.
    tighten_bounds(bounds_.characteristic(), [&, bits = share_left_by_tightening * bounds_.characteristic()] {
        if (survey_.bits() > bits / 2) return;
        survey_.prepare(bits);
        if (tasks_.width() > 1) survey_.extend(bits / 16, bits);
    });
    const double bound = bounds_.characteristic();
    const auto images = [&] {
        std::vector<const ModPolynomial*> all;
        for (const Image& image : survey_.images()) all.push_back(&image.characteristic);
        return all;
    };
    // The bound is often far above the truth. Then the factoring can run beside the last primes.
    // Each thread must have primes enough that both rounds end without much waiting.
    const double least = static_cast<double>(tasks_.width()) * least_round;
    const bool is_integral = survey_.matrix().matrix().is_integral();
    const double first_bits = share_before_guess * bound - survey_.bits();
    if (!unfactored_hint && hints.empty() && tasks_.width() > 1 && is_integral &&
        std::min(first_bits, 4 * (1 - share_before_guess) * bound) >= least) {
        survey_.extend(first_bits, bound);
        unfactored_hint = guess_from(images(), true, &tasks_);
    }
    std::vector<Polynomial> repeated = hints;
    if (unfactored_hint && hints.empty()) repeated = guess_repeated_factors(images(), is_integral, tasks_);
    Factorization guessed;
    std::function<void()> beside;
    if (unfactored_hint)
        beside = [&] { hints = bases_of(guessed = factor(*unfactored_hint, tasks_, repeated)); };
    while (survey_.bits() <= bound) survey_.extend(bound - survey_.bits(), bound, std::exchange(beside, {}));
    Polynomial characteristic = reconstruct(images(), survey_.matrix().denominators(), tasks_);
    if (!guessed.empty() && characteristic == unfactored_hint) return guessed;
    if (hints.empty() && repeated.empty()) repeated = guess_repeated_factors(images(), is_integral, tasks_);
    Factorization factors;
    beside_primes_for(repeated, [&] {
        factors = factor(std::move(characteristic), tasks_, hints.empty() ? repeated : hints);
    });
    return factors;
}

// The many-primes proof mostly needs a few more than the polynomial. If witnesses do without, little is lost.
void Prover::beside_primes_for(const std::vector<Polynomial>& repeated, const std::function<void()>& work) {
    constexpr double most_growth = 1.2;
    double bits = 0;
    for (const Polynomial& each : repeated)
        bits = std::max(bits, wants_(each) ? bounds_.many_primes(each) : 0);
    if (tasks_.width() == 1 || survey_.first_spin().plan.lengths.size() == 1 || bits < survey_.bits() ||
        bits > most_growth * survey_.bits())
        return work();
    survey_.extend(bits - survey_.bits(), bits, work);
}

Claims Prover::solve_with(const Factorization& factors) {
    if (!any_repeated(factors, wants_)) {
        return claims_without_sizes(factors);
    }
    const PhaseScope phase(tasks_, Phase::proof);
    std::optional<Claims> claims = claims_at_first_prime(bases_of(factors));
    ensure(claims.has_value(), "the characteristic polynomial holds modulo the first prime");
    return close(std::move(*claims));
}

/// Proves the open claims. The characteristic polynomial is proven.
Claims Prover::close(Claims claims) {
    std::vector<Polynomial> irreducibles;
    for (const Claim& claim : claims) irreducibles.push_back(claim.factor);
    while (any_open(claims)) {
        const double allowed = budget(bits_for_many_primes(claims, bounds_), claims);
        if (witnessed_prime_ != survey_.first_image().prime() &&
            cost_of_witnesses(claims, survey_) < allowed) {
            witnessed_prime_ = survey_.first_image().prime();
            prove_by_witnesses(claims, survey_, allowed, Primes(tuning_.primes), tasks_);
            continue;
        }
        tighten_bounds(bits_for_many_primes(claims, bounds_));
        if (!prove_by_many_primes(claims, survey_, bounds_, tasks_)) {
            survey_.replace_first_prime();
            std::optional<Claims> fresh = claims_at_first_prime(irreducibles);
            ensure(fresh.has_value(), "the characteristic polynomial holds modulo another first prime");
            for (size_t i = 0; i < claims.size(); ++i) {
                // Witnesses need the first prime's largest block for every factor, so unwanted claims are
                // renewed too.
                if (claims[i].proof == Proof::none) claims[i] = std::move((*fresh)[i]);
            }
        }
    }
    return claims;
}

}  // namespace jordan
