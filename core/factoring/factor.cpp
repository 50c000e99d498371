#include "core/factoring/factor.hpp"

#include <algorithm>

#include "core/factoring/degree_patterns.hpp"

#include <flint/fmpz_poly_factor.h>

namespace jordan {
namespace {

/// Integer roots are looked for one by one up to 2 to this power.
constexpr size_t searched_root_bits = 12;

/// Divides by x - root if that leaves no remainder.
bool divide_by_root(Polynomial& polynomial, slong root) {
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
        if (!fmpz_divisible_si(polynomial.coefficient(0), size)) continue;
        for (const slong root : {size, -size}) {
            size_t count = 0;
            while (polynomial.degree() > 0 && divide_by_root(polynomial, root)) ++count;
            if (count > 0) factors.push_back({{-root, 1}, count});
        }
    }
    return root_bits <= searched_root_bits && fmpz_is_one(polynomial.leading());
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

/// Factors what is left after the small roots.
void factor_rest(Polynomial rest, bool no_linear_factor, Factorization& factors, Tasks& tasks) {
    const Verdict verdict = judge_by_patterns(rest, no_linear_factor, tasks);
    if (verdict == Verdict::irreducible) return factors.push_back({std::move(rest), 1});
    if (verdict == Verdict::squarefree) {
        std::ranges::move(factored_by(fmpz_poly_factor, rest), std::back_inserter(factors));
        return;
    }
    for (Power& part : factored_by(fmpz_poly_factor_squarefree, rest)) {
        if (judge_by_patterns(part.base, no_linear_factor, tasks) == Verdict::irreducible) {
            factors.push_back(std::move(part));
            continue;
        }
        for (Power& each : factored_by(fmpz_poly_factor, part.base))
            factors.push_back({std::move(each.base), part.exponent});
    }
}

}  // namespace

Factorization factor(Polynomial polynomial, Tasks& tasks, const std::vector<Polynomial>& hints) {
    const PhaseScope phase(tasks, Phase::factor);
    Factorization factors;
    for (const Polynomial& hint : hints) {
        if (const size_t exponent = polynomial.remove(hint); exponent > 0)
            factors.push_back({hint, exponent});
    }
    const bool no_linear_factor = remove_small_roots(polynomial, factors);
    if (polynomial.degree() > 0) factor_rest(std::move(polynomial), no_linear_factor, factors, tasks);
    std::ranges::sort(factors, precedes, &Power::base);
    return factors;
}

}  // namespace jordan
