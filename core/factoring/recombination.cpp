#include "core/factoring/recombination.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "core/base/stop.hpp"
#include "core/factoring/local_factorings.hpp"
#include "core/factoring/possible_degrees.hpp"
#include "core/factoring/root_sums.hpp"
#include "core/factoring/small_factors.hpp"
#include "core/factoring/subset_sums.hpp"

#include <flint/ulong_extras.h>

namespace jordan {
namespace {

/// In look-ups of some 50 ns. Beyond it, lattice reduction does better.
double budget_of_a_search(size_t degree) {
    return std::clamp(4 * std::pow(static_cast<double>(degree), 2), 0x1p17, 0x1p22);
}

/// Of the budget: for a false product that passes the test, and one that had to be lifted further.
constexpr double share_of_a_false_product = 1.0 / 2048;
constexpr double share_of_a_long_lift = 1.0 / 32;

/// Each test passes a false product with a chance of 2 to minus this power. Fewer bits will do to stay in
/// words.
size_t test_bits_for(size_t bits_of_sums) {
    constexpr size_t usual = 24;
    constexpr size_t least = 16;
    return bits_of_sums + least > bits_lifted_in_int64 ? usual
                                                       : std::min(usual, bits_lifted_in_int64 - bits_of_sums);
}

/// Where many products are tried, the sum of all tests must tell them apart.
constexpr size_t test_bits_of_many_products = 44;

/// The search gets through so many parts. With more, another prime may have far fewer: a band matrix falls
/// apart modulo a prime that divides some entries.
constexpr size_t few_parts = 20;

class Recombination {
public:
    /// The scale makes the roots algebraic integers.
    Recombination(const Polynomial& polynomial, Integer scale, LocalFactors local, Tasks& tasks)
        : tasks_(tasks),
          left_(polynomial),
          scale_(std::move(scale)),
          local_(std::move(local)),
          radius_bits_(log2_of_radius(polynomial)),
          open_(local_.size()) {
        std::iota(open_.begin(), open_.end(), 0);
        find_sums(local_.size() > 2 * few_parts ? 4 : 2);
    }

    /// Products are tried by rising number of parts, so the first that divides is irreducible.
    std::optional<std::vector<Polynomial>> run() && {
        const size_t degree = left_.degree();
        for (size_t parts = 1; 2 * parts <= open_.size(); ++parts) {
            bool is_searched = search(parts);
            for (; is_searched && std::exchange(needs_more_sums_, false); is_searched = search(parts))
                find_more_sums();
            if (is_searched || 2 * parts > open_.size()) continue;
            if (4 * left_.degree() > 3 * degree) return std::nullopt;
            std::ranges::move(bases_of(factored_by(fmpz_poly_factor, left_)), std::back_inserter(found_));
            return std::move(found_);
        }
        found_.push_back(std::move(left_));
        return std::move(found_);
    }

private:
    static constexpr size_t most_powers = 128;

    /// Where roots lie in a cyclotomic field, false products have rational sums. For the parts of a Chebyshev
    /// polynomial that holds of dozens of powers.
    void find_more_sums() {
        if (powers_ <= 4) radius_bits_ = std::min(radius_bits_, log2_of_radius(left_, 3));
        find_sums(powers_ <= 4 ? 8 : 4 * powers_);
    }

    /// Of the powers up to this one, for the parts that are open.
    void find_sums(size_t powers) {
        powers_ = powers;
        LocalFactors open;
        for (const size_t i : open_) open.push_back(std::move(local_[i]));
        local_ = std::move(open);
        std::iota(open_.begin(), open_.end(), 0);
        const size_t bits = bits_of_sum(powers, left_, radius_bits_, scale_);
        test_bits_ = powers > 2 ? test_bits_of_many_products : test_bits_for(bits);
        lifted_ = Lifted(left_, local_, bits + test_bits_, tasks_);
        shares_ = shares_of(lifted_, powers, scale_);
    }

    /// Takes out the factors with so many parts. False if it has to give up.
    bool search(size_t parts) {
        const std::vector<size_t> searched = open_;
        std::vector<uint64_t> totals;
        for (const size_t i : searched) totals.push_back(std::reduce(shares_[i].begin(), shares_[i].end()));
        return for_small_sums(
            totals, parts, powers_ * small_share(test_bits_), budget_, [&](std::span<const size_t> places) {
                if (needs_more_sums_) return;
                chosen_.clear();
                Shares sums(powers_);
                for (const size_t place : places) {
                    if (!std::ranges::binary_search(open_, searched[place])) return;
                    std::ranges::transform(sums, shares_[chosen_.emplace_back(searched[place])], sums.begin(),
                                           std::plus{});
                }
                const auto passes = [&](uint64_t sum) { return is_small(sum, test_bits_); };
                if (2 * parts <= open_.size() && std::ranges::all_of(sums, passes) && takes_chosen())
                    std::erase_if(open_, [&](size_t i) { return std::ranges::count(chosen_, i) > 0; });
            });
    }

    bool takes_chosen() {
        size_t degree = 0;
        for (const size_t i : chosen_) degree += local_[i].degree();
        std::optional<Lifted::Parts> factor = lifted_.true_factor(left_, chosen_, multiplier_for(degree));
        if (!factor && lifted_.modulus.bits() <= bits_of_factor(degree)) {
            factor = lift_chosen(degree);
            if (!factor) budget_ -= share_of_a_long_lift * whole_budget_;
        }
        if (!factor) {
            budget_ -= share_of_a_false_product * whole_budget_;
            // With a long scale, more sums would take more lifting than any factor.
            needs_more_sums_ =
                powers_ < most_powers && 2 * lifted_.modulus.bits() < bits_of_factor(left_.degree() / 2);
            return false;
        }
        found_.push_back(std::move(factor->factor));
        left_ = std::move(factor->cofactor);
        return true;
    }

    /// A modulus with more bits determines a factor of this degree, times its multiplier. The coefficients of
    /// the monic one are at most (1 + rho)^d; and Mignotte bounds them too.
    size_t bits_of_factor(size_t degree) const {
        const size_t by_roots = multiplier_for(degree).bits() + 3 +
                                static_cast<size_t>(static_cast<double>(degree) *
                                                    (radius_bits_ + std::log2(1 + std::exp2(-radius_bits_))));
        return std::min(
            by_roots, std::abs(fmpz_poly_max_bits(left_)) + fmpz_bits(left_.leading()) + left_.degree() + 32);
    }

    /// A factor of degree d, times the scale to the d, is integral too. That is often far less than the
    /// leading coefficient.
    Integer multiplier_for(size_t degree) const {
        Integer multiplier = Integer::copy_of(left_.leading());
        if (degree * (scale_.bits() - 1) < multiplier.bits()) {
            Integer power;
            fmpz_pow_ui(power, scale_, degree);
            fmpz_gcd(multiplier, multiplier, power);
        }
        return multiplier;
    }

    /// A guess at it: the factor's share of each prime in the leading coefficient, and some more.
    Integer modest_multiplier_for(size_t degree) const {
        Integer multiplier = multiplier_for(degree);
        if (!fmpz_abs_fits_ui(scale_)) return multiplier;
        n_factor_t primes;
        n_factor_init(&primes);
        n_factor(&primes, fmpz_get_ui(scale_), 0);
        Integer modest = 1;
        Integer power;
        for (const ulong prime : std::span(primes.p).first(primes.num)) {
            fmpz_set_ui(power, prime);
            Integer rest;
            const size_t exponent = fmpz_remove(rest, left_.leading(), power);
            fmpz_pow_ui(power, power, exponent * degree / left_.degree() * 9 / 8 + 32);
            modest *= power;
        }
        fmpz_gcd(multiplier, multiplier, modest);
        return multiplier;
    }

    /// The chosen product or its cofactor is lifted, whichever is shorter.
    std::optional<Lifted::Parts> lift_chosen(size_t degree) const {
        const size_t shorter = std::min(degree, left_.degree() - degree);
        ModPolynomial part({1}, local_.front().prime());
        for (const size_t i : open_) {
            if ((std::ranges::count(chosen_, i) > 0) == (shorter == degree)) part *= local_[i];
        }
        // It has about its share of the bits, and seldom more than half.
        const std::array multipliers{modest_multiplier_for(shorter), multiplier_for(shorter)};
        const size_t height = std::abs(fmpz_poly_max_bits(left_));
        const size_t leading = fmpz_bits(left_.leading());
        const auto share = [&](const Integer& multiplier) {
            return height * shorter / left_.degree() * 9 / 8 + 64 + multiplier.bits() -
                   std::min(multiplier.bits(), leading * shorter / left_.degree());
        };
        const size_t enough = bits_of_factor(shorter);
        size_t tried = 0;
        for (const size_t guess : {share(multipliers[0]), share(multipliers[1]) * 5 / 4,
                                   2 * share(multipliers[1]), (height + leading) / 2 + 32, enough}) {
            const size_t precision = std::min(guess, enough);
            if (precision <= tried) continue;
            const Integer& multiplier = multipliers.at(tried == 0 && precision < enough ? 0 : 1);
            std::optional<Lifted::Parts> factor =
                Lifted(left_, part, tried = precision, tasks_)
                    .true_factor(left_, std::array<size_t, 1>{0}, multiplier);
            if (factor && shorter != degree) std::swap(factor->factor, factor->cofactor);
            if (factor) return factor;
        }
        return std::nullopt;
    }

    Tasks& tasks_;
    Polynomial left_;
    Integer scale_;
    LocalFactors local_;
    double radius_bits_;
    /// The local factors of `left_`.
    std::vector<size_t> open_;
    size_t powers_ = 0;
    size_t test_bits_ = 0;
    Lifted lifted_;
    std::vector<Shares> shares_;
    bool needs_more_sums_ = false;
    std::vector<size_t> chosen_;
    std::vector<Polynomial> found_;
    double whole_budget_ = budget_of_a_search(left_.degree());
    double budget_ = whole_budget_;
};

}  // namespace

std::optional<std::vector<Polynomial>> factor_by_recombination(const Polynomial& polynomial, Tasks& tasks) {
    LocalFactorings factorings(polynomial, tasks);
    std::optional<LocalFactors> local;
    Integer scale;
    tasks.for_each(2, [&](size_t task) {
        if (task == 0) {
            local = factorings.next();
        } else {
            scale = clearing_scale(polynomial, fmpz_bits(polynomial.leading()) / 8)
                        .value_or(Integer::copy_of(polynomial.leading()));
        }
    });
    if (!local) return std::nullopt;
    PossibleDegrees degrees(polynomial.degree());
    degrees.narrow(*local);
    // With a long scale the lifting is dear, and with many parts the search. Then more primes come first,
    // while they help.
    constexpr size_t longest_cheap_scale = 500;
    const auto narrow = [&](size_t most_parts) {
        for (size_t idle = 0; (scale.bits() > longest_cheap_scale || local->size() > most_parts) &&
                              degrees.count() > 0 && idle < 2;) {
            std::optional<LocalFactors> other = factorings.next();
            if (!other) break;
            const size_t before = degrees.count();
            degrees.narrow(*other);
            idle = degrees.count() == before && other->size() >= local->size() ? idle + 1 : 0;
            if (other->size() < local->size()) local = std::move(other);
        }
    };
    // Where the parts are many because the factors are, the search soon ends, and costs less than a prime.
    for (size_t searched = SIZE_MAX; const size_t most_parts : {2 * few_parts, few_parts}) {
        narrow(most_parts);
        if (degrees.count() == 0) return std::vector(1, polynomial);
        if (std::exchange(searched, local->size()) == local->size()) break;
        if (is_irreducible_by_traces(polynomial, scale, *local, tasks)) return std::vector(1, polynomial);
        if (auto factors = Recombination(polynomial, scale, *local, tasks).run()) return factors;
        if (local->size() <= few_parts) break;
    }
    return std::nullopt;
}

}  // namespace jordan
