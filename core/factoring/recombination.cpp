#include "core/factoring/recombination.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "core/base/stop.hpp"
#include "core/factoring/small_factors.hpp"

#include <flint/ulong_extras.h>
#include "core/factoring/berlekamp.hpp"
#include "core/factoring/hensel.hpp"

namespace jordan {
namespace {

/// Some milliseconds of search. Beyond it, lattice reduction does better.
constexpr size_t most_products = size_t{1} << 21;

/// Each test passes a false product with a chance of 2 to minus this power. Fewer bits will do to stay in
/// words.
size_t test_bits_for(size_t bits_of_sums) {
    constexpr size_t usual = 24;
    constexpr size_t least = 16;
    return bits_of_sums + least > bits_lifted_in_int64 ? usual
                                                       : std::min(usual, bits_lifted_in_int64 - bits_of_sums);
}

/// Small primes are the quickest to factor by, but make a square more likely.
std::optional<LocalFactors> factors_modulo_a_prime(const Polynomial& polynomial, Tasks& tasks) {
    for (const ulong prime : {11, 13, 17, 19, 23, 101, 1009}) {
        const ModPolynomial image(polynomial, prime);
        if (image.degree() < polynomial.degree() || !image.is_squarefree()) continue;
        return squarefree_factors(image.monic(), tasks);
    }
    return std::nullopt;
}

class Recombination {
public:
    Recombination(const Polynomial& polynomial, LocalFactors local)
        : left_(polynomial),
          scale_(clearing_scale(polynomial, fmpz_bits(polynomial.leading()) / 8)
                     .value_or(Integer::copy_of(polynomial.leading()))),
          local_(std::move(local)),
          test_bits_(test_bits_for(bits_of_sums(polynomial))),
          lifted_(polynomial, local_, bits_of_sums(polynomial) + test_bits_) {
        // Each sum over the scaled roots is kept as a share of the modulus in 64 bits, so that adding them
        // wraps around as the modulus does.
        for (const Polynomial& factor : lifted_.factors) {
            const size_t d = factor.degree();
            std::array<Integer, 2> sums;
            fmpz_mul(sums[1], factor.coefficient(d - 1), factor.coefficient(d - 1));
            if (d > 1) fmpz_submul_ui(sums[1], factor.coefficient(d - 2), 2);
            fmpz_mul(sums[0], factor.coefficient(d - 1), scale_);
            for (int twice = 0; twice < 2; ++twice) fmpz_mul(sums[1], sums[1], scale_);
            shares_.push_back({share_of(sums[0]), share_of(sums[1])});
            open_.push_back(open_.size());
        }
    }

    /// Products are tried by rising number of parts, so the first that divides is irreducible.
    std::optional<std::vector<Polynomial>> run() && {
        for (size_t parts = 1; 2 * parts <= open_.size();) {
            throw_if_stopped();
            if (!search(parts, 0, {})) {
                if (tried_ > most_products) return std::nullopt;
                ++parts;
                continue;
            }
            std::optional<Polynomial> factor = lift_chosen();
            if (!factor) return std::nullopt;
            fmpz_poly_div(left_, left_, *factor);
            found_.push_back(std::move(*factor));
            std::erase_if(open_, [&](size_t i) { return std::ranges::count(chosen_, i) > 0; });
            chosen_.clear();
        }
        found_.push_back(std::move(left_));
        return std::move(found_);
    }

private:
    using Shares = std::array<uint64_t, 2>;

    /// Both sums of a true factor are below 2 to this power: at most n terms (scale rho)^2.
    size_t bits_of_sums(const Polynomial& polynomial) const {
        Integer radius;
        fmpz_poly_bound_roots(radius, polynomial);
        return 2 * (radius.bits() + scale_.bits()) + std::bit_width(polynomial.degree());
    }

    uint64_t share_of(Integer value) const {
        fmpz_mod(value, value, lifted_.modulus);
        fmpz_mul_2exp(value, value, 64);
        fmpz_fdiv_q(value, value, lifted_.modulus);
        return fmpz_get_ui(value);
    }

    /// Extends `chosen_` by this many open factors, from place `first` on, to a product that passes the test.
    bool search(size_t parts, size_t first, Shares sums) {
        // Twice the bound leaves room for the rounding of the shares.
        const uint64_t small = uint64_t{1} << (65 - test_bits_);
        if (parts == 0) return ++tried_ > 0 && sums[0] + small < 2 * small && sums[1] + small < 2 * small;
        for (size_t at = first; at + parts <= open_.size() && tried_ <= most_products; ++at) {
            const Shares& own = shares_[open_[at]];
            chosen_.push_back(open_[at]);
            if (search(parts - 1, at + 1, {sums[0] + own[0], sums[1] + own[1]})) return true;
            chosen_.pop_back();
        }
        return false;
    }

    std::optional<Polynomial> lift_chosen() const {
        if (std::optional<Polynomial> factor = lifted_.true_factor(left_, chosen_)) return factor;
        LocalFactors halves(2, ModPolynomial({1}, local_.front().prime()));
        for (const size_t i : open_) halves[std::ranges::count(chosen_, i) > 0 ? 0 : 1] *= local_[i];
        // One of two factors has about half the bits of their product at most. Mignotte's bound is the last
        // resort.
        const size_t bits = std::abs(fmpz_poly_max_bits(left_)) + fmpz_bits(left_.leading());
        for (const size_t precision : {bits / 2 + 32, bits + left_.degree() + 32}) {
            throw_if_stopped();
            const Lifted lifted(left_, halves, precision);
            if (std::optional<Polynomial> factor = lifted.true_factor(left_, std::array<size_t, 1>{0}))
                return factor;
            if (std::optional<Polynomial> other = lifted.true_factor(left_, std::array<size_t, 1>{1})) {
                fmpz_poly_div(*other, left_, *other);
                return other;
            }
        }
        return std::nullopt;
    }

    Polynomial left_;
    Integer scale_;
    LocalFactors local_;
    size_t test_bits_;
    Lifted lifted_;
    std::vector<Shares> shares_;
    /// The local factors of `left_`.
    std::vector<size_t> open_;
    std::vector<size_t> chosen_;
    std::vector<Polynomial> found_;
    size_t tried_ = 0;
};

}  // namespace

std::optional<std::vector<Polynomial>> factor_by_recombination(const Polynomial& polynomial, Tasks& tasks) {
    std::optional<LocalFactors> local = factors_modulo_a_prime(polynomial, tasks);
    if (!local) return std::nullopt;
    if (local->size() == 1) return std::vector{polynomial};
    return Recombination(polynomial, std::move(*local)).run();
}

}  // namespace jordan
