#include "core/factoring/shared_product.hpp"

#include <flint/fmpz_vec.h>

namespace jordan {
namespace {

/// In bits of a factor: a product of some hundred microseconds, and a reduction of some tens.
constexpr size_t least_split_product = 60'000;
constexpr size_t least_shared_reduction = 20'000;

/// The coefficients below the split, those from it on, and the sum of the two.
std::array<Polynomial, 3> halves_of(const Polynomial& polynomial, slong split) {
    std::array<Polynomial, 3> halves;
    fmpz_poly_set_trunc(halves[0], polynomial, split);
    fmpz_poly_shift_right(halves[1], polynomial, split);
    fmpz_poly_add(halves[2], halves[0], halves[1]);
    return halves;
}

void add_at(Polynomial& sum, const Polynomial& term, slong power) {
    fmpz* const place = static_cast<fmpz_poly_struct*>(sum)->coeffs + power;
    _fmpz_vec_add(place, place, term.coefficient(0), static_cast<slong>(term.length()));
}

Polynomial product_on(size_t threads, const Polynomial& a, const Polynomial& b, Tasks& tasks) {
    Polynomial product;
    const size_t shorter = std::min(a.length(), b.length());
    const auto split = static_cast<slong>(std::max(a.length(), b.length()) + 1) / 2;
    if (threads < 3 || shorter <= static_cast<size_t>(split) ||
        shorter * std::abs(fmpz_poly_max_bits(a)) < least_split_product) {
        fmpz_poly_mul(product, a, b);
        return product;
    }
    const std::array of_a = halves_of(a, split);
    const std::array of_b = halves_of(b, split);
    std::array<Polynomial, 3> parts;
    tasks.for_each(parts.size(),
                   [&](size_t i) { parts.at(i) = product_on(threads / 3, of_a.at(i), of_b.at(i), tasks); });
    for (const size_t i : {0, 1}) fmpz_poly_sub(parts[2], parts[2], parts.at(i));
    fmpz_poly_shift_left(product, parts[1], 2 * split);
    add_at(product, parts[0], 0);
    add_at(product, parts[2], split);
    return product;
}

}  // namespace

Polynomial shared_product(const Polynomial& a, const Polynomial& b, Tasks& tasks) {
    return product_on(tasks.width(), a, b, tasks);
}

void reduce_coefficients(Polynomial& polynomial, const Integer& modulus, Tasks& tasks) {
    fmpz* const all = static_cast<fmpz_poly_struct*>(polynomial)->coeffs;
    tasks.for_ranges(
        polynomial.length(), 1 + least_shared_reduction / modulus.bits(), [&](size_t first, size_t end) {
            _fmpz_vec_scalar_smod_fmpz(all + first, all + first, static_cast<slong>(end - first), modulus);
        });
    _fmpz_poly_normalise(polynomial);
}

}  // namespace jordan
