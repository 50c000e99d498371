#include "core/factoring/small_factors.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "core/factoring/short_pattern.hpp"

namespace jordan {
namespace {

/// Integer roots are looked for one by one up to 2 to this power.
constexpr uint32_t searched_root_bits = 12;

uint32_t bits_of(const fmpz* value) {
    return COEFF_IS_MPZ(*value) ? fmpz_bits(value) : std::bit_width(static_cast<ulong>(std::abs(*value)));
}

/// Then the coefficients of its factors are below 2^50, by Mignotte's bound.
bool fits_words(const Polynomial& polynomial) {
    if (polynomial.degree() > short_degree) return false;
    for (size_t i = 0; i < polynomial.length(); ++i) {
        if (bits_of(polynomial.coefficient(i)) > 31) return false;
    }
    return true;
}

/// The value at a point, modulo 2^64. It is 0 at a root.
slong wrapped_value(const Polynomial& polynomial, slong point) {
    ulong value = 0;
    for (size_t i = polynomial.length(); i-- > 0;) {
        const fmpz* const coefficient = polynomial.coefficient(i);
        auto low = static_cast<ulong>(*coefficient);
        if (COEFF_IS_MPZ(*coefficient)) fmpz_get_signed_ui_array(&low, 1, coefficient);
        value = value * point + low;
    }
    return static_cast<slong>(value);
}

/// As Polynomial::remove, for a factor of one that fits words, and a monic divisor with these lower
/// coefficients. A quotient that passes 2^50 is none, so nothing overflows.
template <size_t Degree>
size_t remove_in_words(Polynomial& polynomial, std::array<slong, Degree> lower) {
    fmpz_poly_struct* const poly = polynomial;
    for (size_t count = 0;; ++count) {
        if (polynomial.degree() < Degree) return count;
        std::array<slong, short_degree + 1> work{};
        for (slong i = 0; i < poly->length; ++i) work[i] = poly->coeffs[i];
        for (size_t i = polynomial.degree(); i >= Degree; --i) {
            if (std::abs(work[i]) > slong{1} << 50) return count;
            for (size_t k = 0; k < Degree; ++k) work[i - Degree + k] -= work[i] * lower[k];
        }
        if (work[0] != 0 || work[Degree - 1] != 0) return count;
        poly->length -= Degree;
        for (slong i = 0; i < poly->length; ++i) poly->coeffs[i] = work[i + Degree];
        std::fill_n(poly->coeffs + poly->length, Degree, 0);
    }
}

}  // namespace

bool remove_small_roots(Polynomial& polynomial, Factorization& factors) {
    size_t low = 0;
    while (fmpz_is_zero(polynomial.coefficient(low))) ++low;
    if (low > 0) {
        fmpz_poly_shift_right(polynomial, polynomial, static_cast<slong>(low));
        factors.push_back({{0, 1}, low});
    }
    // Fujiwara: every root is below twice the largest |c_(n-i)|^(1/i). An integer root divides the constant.
    const auto degree = static_cast<uint32_t>(polynomial.degree());
    uint32_t root_bits = 0;
    for (uint32_t i = 1; i <= degree; ++i)
        root_bits = std::max(root_bits, (bits_of(polynomial.coefficient(degree - i)) + i - 1) / i + 1);
    root_bits = std::min(root_bits, bits_of(polynomial.coefficient(0)));
    const bool in_words = fits_words(polynomial);
    const int32_t limit = 1 << std::min(root_bits, searched_root_bits);
    for (int32_t size = 1; size <= limit && polynomial.degree() > 0; ++size) {
        const fmpz* const constant = polynomial.coefficient(0);
        if (in_words ? static_cast<int32_t>(*constant) % size != 0 : !fmpz_divisible_si(constant, size))
            continue;
        for (const slong root : {size, -size}) {
            if (wrapped_value(polynomial, root) != 0) continue;
            Polynomial linear{-root, 1};
            const size_t count =
                in_words ? remove_in_words<1>(polynomial, {-root}) : polynomial.remove(linear);
            if (count > 0) factors.push_back({std::move(linear), count});
        }
    }
    return root_bits <= searched_root_bits && fmpz_is_one(polynomial.leading());
}

std::optional<Power> remove_small_quadratic(Polynomial& polynomial) {
    constexpr int32_t limit = 16;
    if (!fits_words(polynomial)) return std::nullopt;
    // The values of a factor divide those of the polynomial, which are not 0.
    const std::array values{wrapped_value(polynomial, 0), wrapped_value(polynomial, 1),
                            wrapped_value(polynomial, -1)};
    const auto divides = [](int32_t a, slong b) {
        return a != 0 && (std::abs(b) <= INT32_MAX ? static_cast<int32_t>(b) % a : b % a) == 0;
    };
    for (int32_t c = -limit; c <= limit; ++c) {
        if (!divides(c, values[0])) continue;
        for (int32_t b = -limit; b <= limit; ++b) {
            if (!divides(1 + b + c, values[1]) || !divides(1 - b + c, values[2])) continue;
            if (const size_t count = remove_in_words<2>(polynomial, {c, b}); count > 0)
                return Power{{c, b, 1}, count};
        }
    }
    return std::nullopt;
}

}  // namespace jordan
