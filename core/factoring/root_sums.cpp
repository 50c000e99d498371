#include "core/factoring/root_sums.hpp"

#include <array>
#include <bit>

#include "core/base/stop.hpp"

namespace jordan {

double log2_of_radius(const Polynomial& polynomial, size_t steps) {
    if (steps == 0) return std::max(0.0, polynomial.log2_of_root_bound());
    throw_if_stopped();
    std::array<Polynomial, 2> halves;
    for (size_t power = polynomial.length(); power-- > 0;)
        fmpz_poly_set_coeff_fmpz(halves.at(power % 2), static_cast<slong>(power / 2),
                                 polynomial.coefficient(power));
    for (Polynomial& half : halves) fmpz_poly_sqr(half, half);
    fmpz_poly_shift_left(halves[1], halves[1], 1);
    fmpz_poly_sub(halves[0], halves[0], halves[1]);
    return log2_of_radius(halves[0], steps - 1) / 2;
}

size_t bits_of_sum(size_t power, const Polynomial& polynomial, double radius_bits, const Integer& scale) {
    return 1 + static_cast<size_t>(static_cast<double>(power) * (radius_bits + log2_above(scale))) +
           std::bit_width(polynomial.degree());
}

std::vector<Shares> shares_of(const Lifted& lifted, size_t powers, const Integer& scale) {
    std::vector<Shares> all;
    for (const Polynomial& factor : lifted.factors) {
        Polynomial sums;
        fmpz_poly_power_sums_naive(sums, factor, static_cast<slong>(powers + 1));
        Shares& shares = all.emplace_back(powers);
        Integer power = 1;
        for (size_t k = 1; k < sums.length(); ++k) {
            Integer value = Integer::copy_of(sums.coefficient(k)) * (power *= scale);
            fmpz_mod(value, value, lifted.modulus);
            fmpz_mul_2exp(value, value, 64);
            fmpz_fdiv_q(value, value, lifted.modulus);
            shares[k - 1] = fmpz_get_ui(value);
        }
    }
    return all;
}

bool is_irreducible_by_traces(const Polynomial& polynomial, const Integer& scale, const LocalFactors& local,
                              Tasks& tasks) {
    // At a low degree both sums cost little more, and many parts suggest many factors.
    if (polynomial.degree() < 100 || local.size() > 16) return false;
    const size_t test_bits = local.size() + 6;
    const Lifted lifted(polynomial, local,
                        bits_of_sum(1, polynomial, log2_of_radius(polynomial), scale) + test_bits, tasks);
    // Of a factor and its cofactor, one lacks the first part.
    std::vector<uint64_t> sums{0};
    const std::vector<Shares> shares = shares_of(lifted, 1, scale);
    for (const Shares& own : std::span(shares).subspan(1)) {
        for (size_t i = 0, before = sums.size(); i < before; ++i) {
            if (is_small(sums.emplace_back(sums[i] + own[0]), test_bits)) return false;
        }
    }
    return true;
}

}  // namespace jordan
