#include "core/factoring/recombination.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "core/base/stop.hpp"
#include "core/factoring/berlekamp.hpp"
#include "core/factoring/factor.hpp"
#include "core/factoring/hensel.hpp"
#include "core/factoring/possible_degrees.hpp"
#include "core/factoring/small_factors.hpp"
#include "core/factoring/subset_sums.hpp"
#include "core/kernels/euclid.hpp"

#include <flint/ulong_extras.h>
#include <cmath>
#include <numeric>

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

/// Small primes are the quickest to factor by, but make a square more likely.
constexpr auto trial_primes = std::to_array<ulong>({11, 13, 17, 19, 23, 101, 1009, 29, 31, 37, 41, 43, 10007,
                                                    10009, 10037, 100003, 100019, 100043, 1000003});

/// The search gets through so many parts. With more, another prime may have far fewer: a band matrix falls
/// apart modulo a prime that divides some entries.
constexpr size_t few_parts = 20;

/// The factors modulo those of them that leave it squarefree, one prime after another.
class LocalFactorings {
public:
    LocalFactorings(const Polynomial& polynomial, Tasks& tasks) : polynomial_(polynomial), tasks_(tasks) {}

    /// One who asks for a second will most likely ask for more, so idle threads work ahead.
    std::optional<LocalFactors> next() {
        constexpr size_t most_ahead = 4;
        const size_t wanted = !ahead_.empty() ? 0
                              : tried_ == 0   ? 1
                                              : std::clamp<size_t>(tasks_.width() / 2, 1, most_ahead);
        std::vector<ModPolynomial> images;
        while (images.size() < wanted && tried_ < trial_primes.size()) {
            const ulong prime = trial_primes[tried_++];
            // A prime that divides some entries of a sparse matrix mostly gives it a multiple root at 0.
            if (fmpz_fdiv_ui(polynomial_.coefficient(0), prime) == 0 &&
                fmpz_fdiv_ui(polynomial_.coefficient(1), prime) == 0)
                continue;
            const ModPolynomial image(polynomial_, prime);
            if (image.degree() == polynomial_.degree() && is_squarefree(image))
                images.push_back(image.monic());
        }
        ahead_.resize(ahead_.size() + images.size());
        tasks_.for_each(images.size(), [&](size_t i) {
            ahead_[images.size() - 1 - i] = squarefree_factors(images[i], tasks_);
        });
        if (ahead_.empty()) return std::nullopt;
        LocalFactors factors = std::move(ahead_.back());
        ahead_.pop_back();
        return factors;
    }

private:
    const Polynomial& polynomial_;
    Tasks& tasks_;
    size_t tried_ = 0;
    /// The next is the last.
    std::vector<LocalFactors> ahead_;
};

/// 1 + rho is at most 2 to this power, for the largest modulus rho of a root.
size_t bits_of_radius(const Polynomial& polynomial) {
    const double bits = polynomial.log2_of_root_bound();
    return 1 + static_cast<size_t>(std::max(bits, 0.0) + std::log2(1 + std::exp2(-std::abs(bits))) + 1e-6);
}

/// The value as a share of the modulus in 64 bits, so that adding such shares wraps around as the modulus
/// does.
uint64_t share_of(Integer value, const Integer& modulus) {
    fmpz_mod(value, value, modulus);
    fmpz_mul_2exp(value, value, 64);
    fmpz_fdiv_q(value, value, modulus);
    return fmpz_get_ui(value);
}

/// Of a value that is at most the modulus over 2 to this power. Twice the bound leaves room for rounding.
uint64_t small_share(size_t bits) {
    return uint64_t{1} << (65 - bits);
}

bool is_small(uint64_t share, size_t bits) {
    return share + small_share(bits) < 2 * small_share(bits);
}

/// By the first sum alone, which takes half the lifting: whether no product of the parts has a small one.
bool is_irreducible_by_traces(const Polynomial& polynomial, const Integer& scale, const LocalFactors& local,
                              Tasks& tasks) {
    // At a low degree both sums cost little more, and many parts suggest many factors.
    if (polynomial.degree() < 100 || local.size() > 16) return false;
    const size_t test_bits = local.size() + 6;
    const Lifted lifted(
        polynomial, local,
        bits_of_radius(polynomial) + scale.bits() + std::bit_width(polynomial.degree()) + test_bits, tasks);
    // Of a factor and its cofactor, one lacks the first part.
    std::vector<uint64_t> sums{0};
    for (const Polynomial& part : std::span(lifted.factors).subspan(1)) {
        const uint64_t own =
            share_of(Integer::copy_of(part.coefficient(part.degree() - 1)) * scale, lifted.modulus);
        for (size_t i = 0, before = sums.size(); i < before; ++i) {
            if (is_small(sums.emplace_back(sums[i] + own), test_bits)) return false;
        }
    }
    return true;
}

class Recombination {
public:
    /// The scale makes the roots algebraic integers.
    Recombination(const Polynomial& polynomial, Integer scale, LocalFactors local, Tasks& tasks)
        : tasks_(tasks),
          left_(polynomial),
          scale_(std::move(scale)),
          local_(std::move(local)),
          radius_bits_(bits_of_radius(polynomial)),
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
                find_sums(2 * powers_);
            if (is_searched || 2 * parts > open_.size()) continue;
            if (4 * left_.degree() > 3 * degree) return std::nullopt;
            // What is left may fall into fewer parts modulo another prime.
            std::ranges::move(irreducible_factors(left_, tasks_), std::back_inserter(found_));
            return std::move(found_);
        }
        found_.push_back(std::move(left_));
        return std::move(found_);
    }

private:
    static constexpr size_t most_powers = 8;
    using Shares = std::array<uint64_t, most_powers>;

    /// Of the powers up to this one, for the parts that are open. Those of a true factor have at most n terms
    /// (scale rho)^k.
    void find_sums(size_t powers) {
        powers_ = powers;
        LocalFactors open;
        for (const size_t i : open_) open.push_back(std::move(local_[i]));
        local_ = std::move(open);
        std::iota(open_.begin(), open_.end(), 0);
        const size_t bits = powers * (radius_bits_ + scale_.bits()) + std::bit_width(left_.degree());
        test_bits_ = test_bits_for(bits);
        // Where two sums do not suffice, a short constant is worth a test too.
        const size_t for_constant = powers > 2 && bits_of_constant() < 4 * bits ? bits_of_constant() : 0;
        lifted_ = Lifted(left_, local_, std::max(bits, for_constant) + test_bits_, tasks_);
        shares_.clear();
        for (const Polynomial& factor : lifted_.factors) {
            Polynomial sums;
            fmpz_poly_power_sums_naive(sums, factor, static_cast<slong>(powers + 1));
            Shares& shares = shares_.emplace_back();
            Integer power = 1;
            for (size_t k = 1; k < sums.length(); ++k)
                shares.at(k - 1) =
                    share_of(Integer::copy_of(sums.coefficient(k)) * (power *= scale_), lifted_.modulus);
        }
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
                Shares sums{};
                for (const size_t place : places) {
                    if (!std::ranges::binary_search(open_, searched[place])) return;
                    std::ranges::transform(sums, shares_[chosen_.emplace_back(searched[place])], sums.begin(),
                                           std::plus{});
                }
                const auto passes = [&](uint64_t sum) { return is_small(sum, test_bits_); };
                if (2 * parts <= open_.size() && std::ranges::all_of(sums, passes) &&
                    has_fitting_constant() && takes_chosen())
                    std::erase_if(open_, [&](size_t i) { return std::ranges::count(chosen_, i) > 0; });
            });
    }

    size_t bits_of_constant() const { return fmpz_bits(left_.leading()) + fmpz_bits(left_.coefficient(0)); }

    /// That of a true factor, made to have the same leading coefficient, divides the two outer ones together.
    /// It tells apart the parts of a Chebyshev polynomial, which agree in many sums.
    bool has_fitting_constant() const {
        if (lifted_.modulus.bits() <= bits_of_constant() + 1) return true;
        Integer constant = Integer::copy_of(left_.leading());
        const Integer outer = constant * Integer::copy_of(left_.coefficient(0));
        for (const size_t i : chosen_) {
            fmpz_mul(constant, constant, lifted_.factors[i].coefficient(0));
            fmpz_smod(constant, constant, lifted_.modulus);
        }
        return outer.is_zero() || (!constant.is_zero() && fmpz_divisible(outer, constant));
    }

    /// Where roots lie in a cyclotomic field, many false products have rational sums of the first powers.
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
            needs_more_sums_ = powers_ < most_powers;
            return false;
        }
        found_.push_back(std::move(factor->factor));
        left_ = std::move(factor->cofactor);
        return true;
    }

    /// A modulus with more bits determines a factor of this degree, times its multiplier. The coefficients of
    /// the monic one are at most (1 + rho)^d; and Mignotte bounds them too.
    size_t bits_of_factor(size_t degree) const {
        const size_t by_roots = multiplier_for(degree).bits() + degree * radius_bits_ + 2;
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
    size_t radius_bits_;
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
        if (degrees.count() == 0) return std::vector{polynomial};
        if (std::exchange(searched, local->size()) == local->size()) break;
        if (is_irreducible_by_traces(polynomial, scale, *local, tasks)) return std::vector{polynomial};
        if (auto factors = Recombination(polynomial, scale, *local, tasks).run()) return factors;
        if (local->size() <= few_parts) break;
    }
    return std::nullopt;
}

}  // namespace jordan
