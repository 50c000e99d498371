#include "core/factoring/finite_factors.hpp"

#include "core/base/stop.hpp"
#include "core/factoring/berlekamp.hpp"
#include "core/factoring/binary_factors.hpp"
#include "core/factoring/packed_berlekamp.hpp"
#include "core/numbers/finite_number.hpp"

namespace jordan {
namespace {

/// From here on, products without carries beat Berlekamp's matrix.
constexpr size_t least_binary_degree = 256;
/// Beyond this, FLINT's method is slower than that matrix, but needs far less memory.
constexpr double most_berlekamp_bytes = 1 << 30;

Factorization by_flint(const Polynomial& polynomial, const FiniteScalars& scalars, Tasks& tasks) {
    if (scalars.field()->degree() == 1 && scalars.prime().bits() <= FLINT_BITS)
        return factors_modulo(ModPolynomial(polynomial, fmpz_get_ui(scalars.prime())), tasks);
    Factorization factors;
    for (const auto& [base, exponent] : factors_over_finite(scalars.elements(polynomial)))
        factors.push_back({scalars.numbers_of(base), exponent});
    return factors;
}

void add_irreducibles(const PackedPolynomial& f, size_t exponent, Factorization& factors, Tasks& tasks) {
    const PackedArithmetic& arithmetic = f.arithmetic();
    std::vector<PackedPolynomial> found;
    if (f.degree() == 1) {
        found = {f};
    } else if (arithmetic.scalars().size() == Integer(2) && f.degree() >= least_binary_degree) {
        found = binary_factors(f, tasks);
    } else if (berlekamp_bytes(arithmetic.packing(), f.degree()) > most_berlekamp_bytes) {
        for (Power& each : by_flint(f.numbers(), arithmetic.scalars(), tasks))
            factors.push_back({std::move(each.base), exponent});
    } else {
        found = berlekamp_factors(f, tasks);
    }
    for (const PackedPolynomial& each : found) factors.push_back({each.numbers(), exponent});
}

/// Yun's method finds the factors whose exponents p does not divide. What it leaves is a p-th power.
void add_factors(const PackedPolynomial& f, size_t exponent, Factorization& factors, Tasks& tasks) {
    const PackedArithmetic& arithmetic = f.arithmetic();
    const FiniteScalars& scalars = arithmetic.scalars();
    const size_t p = fmpz_get_ui(scalars.prime());
    PackedRows derivative = arithmetic.zeros(1, f.length());
    for (size_t k = 1; k < f.length(); ++k)
        arithmetic.packing().set(derivative[0], k - 1, scalars.times(f[k], static_cast<slong>(k % p)));
    PackedPolynomial rest = gcd_of(f, {arithmetic, std::move(derivative)});
    PackedPolynomial open = f / rest;
    for (size_t count = 1; open.degree() > 0; ++count) {
        PackedPolynomial more = gcd_of(rest, open);
        if (more.degree() < open.degree()) add_irreducibles(open / more, count * exponent, factors, tasks);
        rest = std::move(rest) / more;
        open = std::move(more);
    }
    if (rest.degree() == 0) return;
    Integer root;
    fmpz_divexact(root, scalars.size(), scalars.prime());
    const Polynomial base = Polynomial::filled(
        rest.degree() / p + 1, [&](Integer& each, size_t k) { each = scalars.power(rest[k * p], root); });
    add_factors({arithmetic, base}, p * exponent, factors, tasks);
}

}  // namespace

Factorization finite_factors(const Polynomial& polynomial, const PackedArithmetic& arithmetic, Tasks& tasks) {
    const PhaseScope phase(tasks, Phase::factor);
    Factorization factors;
    size_t zeros = 0;
    while (fmpz_is_zero(polynomial.coefficient(zeros))) ++zeros;
    if (zeros > 0) factors.push_back({{0, 1}, zeros});
    Polynomial rest;
    fmpz_poly_shift_right(rest, polynomial, static_cast<slong>(zeros));
    if (rest.degree() == 1) {
        factors.push_back({std::move(rest), 1});
    } else if (rest.degree() > 1 && arithmetic.packing().kind() < Packing::Kind::words) {
        add_factors({arithmetic, rest}, 1, factors, tasks);
    } else if (rest.degree() > 1) {
        std::ranges::move(by_flint(rest, arithmetic.scalars(), tasks), std::back_inserter(factors));
    }
    return factors;
}

}  // namespace jordan
