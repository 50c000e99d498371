#include "core/factoring/factor.hpp"

#include <algorithm>

#include "core/factoring/recombination.hpp"
#include "core/factoring/short_pattern.hpp"

#include <flint/fmpz_poly_factor.h>

namespace jordan {
namespace {

/// Integer roots are looked for one by one up to 2 to this power.
constexpr size_t searched_root_bits = 12;

/// The value at a point, modulo 2^64. It is 0 at a root.
ulong wrapped_value(const Polynomial& polynomial, slong point) {
    ulong value = 0;
    for (size_t i = polynomial.length(); i-- > 0;) {
        auto low = static_cast<ulong>(*polynomial.coefficient(i));
        if (COEFF_IS_MPZ(*polynomial.coefficient(i)))
            fmpz_get_signed_ui_array(&low, 1, polynomial.coefficient(i));
        value = value * point + low;
    }
    return value;
}

/// Divides by x - root if that leaves no remainder.
bool divide_by_root(Polynomial& polynomial, slong root) {
    if (wrapped_value(polynomial, root) != 0) return false;
    fmpz_poly_struct* const poly = polynomial;
    const Integer a = root;
    for (slong i = poly->length - 2; i >= 0; --i) fmpz_addmul(poly->coeffs + i, poly->coeffs + i + 1, a);
    if (fmpz_is_zero(poly->coeffs)) {
        fmpz_poly_shift_right(poly, poly, 1);
        return true;
    }
    for (slong i = 0; i + 1 < poly->length; ++i) fmpz_submul(poly->coeffs + i, poly->coeffs + i + 1, a);
    return false;
}

/// Moves the factors x - r with a small integer r to `factors`. True if no linear factor can be left.
bool remove_small_roots(Polynomial& polynomial, Factorization& factors) {
    size_t zeros = 0;
    while (fmpz_is_zero(polynomial.coefficient(zeros))) ++zeros;
    if (zeros > 0) {
        fmpz_poly_shift_right(polynomial, polynomial, static_cast<slong>(zeros));
        factors.push_back({{0, 1}, zeros});
    }
    // Fujiwara: every root is below twice the largest |c_(n-i)|^(1/i). An integer root divides the constant.
    const size_t degree = polynomial.degree();
    size_t root_bits = 0;
    for (size_t i = 1; i <= degree; ++i)
        root_bits =
            std::max<size_t>(root_bits, (fmpz_bits(polynomial.coefficient(degree - i)) + i - 1) / i + 1);
    root_bits = std::min<size_t>(root_bits, fmpz_bits(polynomial.coefficient(0)));
    const slong limit = slong{1} << std::min(root_bits, searched_root_bits);
    for (slong size = 1; size <= limit && polynomial.degree() > 0; ++size) {
        if (size > 2 && !fmpz_divisible_si(polynomial.coefficient(0), size)) continue;
        for (const slong root : {size, -size}) {
            size_t count = 0;
            while (polynomial.degree() > 0 && divide_by_root(polynomial, root)) ++count;
            if (count > 0) factors.push_back({{-root, 1}, count});
        }
    }
    return root_bits <= searched_root_bits && fmpz_is_one(polynomial.leading());
}

/// A factor x^2 + b x + c with small b and c, as small matrices often have. Its values at 0, 1, -1 and 2
/// divide those of the polynomial, which has no linear factor.
std::optional<Power> remove_small_quadratic(Polynomial& polynomial) {
    constexpr int32_t limit = 16;
    // Then the values fit, for a short polynomial.
    if (std::abs(fmpz_poly_max_bits(polynomial)) > 26) return std::nullopt;
    const auto value = [&](slong point) { return static_cast<int32_t>(wrapped_value(polynomial, point)); };
    const auto divides = [](int32_t a, int32_t b) { return a != 0 && b % a == 0; };
    const std::array values{value(0), value(1), value(-1)};
    for (int32_t c = -limit; c <= limit; ++c) {
        if (!divides(c, values[0])) continue;
        for (int32_t b = -limit; b <= limit; ++b) {
            if (!divides(1 + b + c, values[1]) || !divides(1 - b + c, values[2])) continue;
            if (4 + 2 * b + c == 0 || static_cast<slong>(wrapped_value(polynomial, 2)) % (4 + 2 * b + c) != 0)
                continue;
            Polynomial quadratic{c, b, 1};
            if (const size_t exponent = polynomial.remove(quadratic); exponent > 0)
                return Power{std::move(quadratic), exponent};
        }
    }
    return std::nullopt;
}

Factorization factored_by(void (*method)(fmpz_poly_factor_struct*, const fmpz_poly_struct*),
                          const Polynomial& polynomial) {
    fmpz_poly_factor_struct found;
    fmpz_poly_factor_init(&found);
    method(&found, polynomial);
    Factorization factors(found.num);
    for (slong i = 0; i < found.num; ++i) {
        fmpz_poly_primitive_part(factors[i].base, found.p + i);
        factors[i].exponent = found.exp[i];
    }
    fmpz_poly_factor_clear(&found);
    return factors;
}

/// Adds the factors of what is left after the small roots, where no factor has a degree below `least_degree`.
void factor_rest(Power rest, size_t least_degree, bool is_squarefree, Factorization& factors) {
    const size_t degree = rest.base.degree();
    if (degree == 0) return;
    if (degree < 2 * least_degree) return factors.push_back(std::move(rest));
    if (degree <= short_degree) {
        const Pattern pattern = judge_by_patterns(rest.base, least_degree);
        if (pattern == Pattern::irreducible) return factors.push_back(std::move(rest));
        is_squarefree = is_squarefree || pattern == Pattern::squarefree;
        if (std::optional<Power> quadratic =
                least_degree == 2 ? remove_small_quadratic(rest.base) : std::nullopt) {
            factors.push_back({std::move(quadratic->base), quadratic->exponent * rest.exponent});
            return factor_rest(std::move(rest), least_degree, is_squarefree, factors);
        }
    } else if (std::optional<std::vector<Polynomial>> found = factor_by_recombination(rest.base)) {
        for (Polynomial& each : *found) factors.push_back({std::move(each), rest.exponent});
        return;
    }
    if (!is_squarefree) {
        Factorization parts = factored_by(fmpz_poly_factor_squarefree, rest.base);
        if (parts.size() > 1 || parts.front().exponent > 1) {
            for (Power& part : parts) factor_rest(std::move(part), least_degree, true, factors);
            return;
        }
    }
    for (Power& each : factored_by(fmpz_poly_factor, rest.base))
        factors.push_back({std::move(each.base), rest.exponent});
}

}  // namespace

Factorization factor(Polynomial polynomial, Tasks& tasks, const std::vector<Polynomial>& hints) {
    const PhaseScope phase(tasks, Phase::factor);
    Factorization factors;
    factors.reserve(4);
    for (const Polynomial& hint : hints) {
        if (const size_t exponent = polynomial.remove(hint); exponent > 0)
            factors.push_back({hint, exponent});
    }
    const bool no_linear_factor = remove_small_roots(polynomial, factors);
    factor_rest({std::move(polynomial), 1}, no_linear_factor ? 2 : 1, false, factors);
    std::ranges::sort(factors, precedes, &Power::base);
    return factors;
}

}  // namespace jordan
