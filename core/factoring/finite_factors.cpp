#include "core/factoring/finite_factors.hpp"

#include "core/base/stop.hpp"
#include "core/factoring/berlekamp.hpp"
#include "core/factoring/binary_factors.hpp"
#include "core/factoring/splitting.hpp"
#include "core/numbers/finite_number.hpp"
#include "core/packed/packed_echelon.hpp"

namespace jordan {
namespace {

/// From here on, products without carries beat Berlekamp's matrix.
constexpr size_t least_binary_degree = 256;
/// Beyond this, FLINT's method is slower than that matrix, but needs far less memory.
constexpr double most_berlekamp_bytes = 1 << 30;

/// Row i is x^(q i) modulo f. It is the row before, moved up by q places; what leaves the top comes back
/// through a table.
PackedRows frobenius_rows(const PackedPolynomial& f, Tasks& tasks) {
    const PackedArithmetic& arithmetic = f.arithmetic();
    const Packing& packing = arithmetic.packing();
    const size_t n = f.degree();
    const Integer& q = arithmetic.scalars().size();
    const size_t leaving = fmpz_cmp_ui(q, n) < 0 ? fmpz_get_ui(q) : n;
    // The table is for whole slabs of the row before, from entry `kept` on.
    const size_t kept = (n - leaving) / packing.entries_in_a_slab() * packing.entries_in_a_slab();
    const PackedPolynomial x(arithmetic, Polynomial{0, 1});
    Integer exponent;
    fmpz_add_ui(exponent, q, kept);
    PackedPolynomial power = power_modulo(x, exponent, f);
    PackedRows table = arithmetic.zeros(n - kept, n);
    for (size_t k = 0; k < table.rows(); ++k, power = power * x % f)
        packing.copy(table[k], power.row(), power.length());
    PackedRows rows = arithmetic.zeros(n, n);
    packing.set(rows[0], 0, 1);
    PackedRows top = arithmetic.zeros(1, n - kept);
    for (size_t i = 1; i < n; ++i) {
        PackedRows next = arithmetic.zeros(1, n);
        packing.shift_up(next[0], rows[i - 1], kept, leaving);
        packing.copy(top[0], {rows[i - 1].words + packing.start_of(kept), rows[i - 1].stride}, n - kept);
        arithmetic.add_product(next, top, table, &tasks);
        rows.assign(i, next, 0);
    }
    return rows;
}

/// A basis of the v with v^q = v.
PackedRows fixed_basis(const PackedPolynomial& f, Tasks& tasks) {
    const PackedArithmetic& arithmetic = f.arithmetic();
    const Packing& packing = arithmetic.packing();
    const FiniteScalars& scalars = arithmetic.scalars();
    const size_t n = f.degree();
    const PackedRows rows = frobenius_rows(f, tasks);
    for (size_t i = 0; i < n; ++i)
        packing.set(rows[i], i, scalars.sum(packing.get(rows[i], i), scalars.negative(1)));
    const std::vector<PackedEchelon::Dependence> dependences =
        PackedEchelon(arithmetic, n).insert_all(rows, &tasks);
    PackedRows basis = arithmetic.zeros(dependences.size(), n);
    for (size_t k = 0; k < basis.rows(); ++k) {
        packing.set(basis[k], dependences[k].row, 1);
        for (size_t row = 0, passed = 0; row < dependences[k].row; ++row) {
            dependences[passed].row == row
                ? void(++passed)
                : packing.set(basis[k], row, packing.get(dependences[k].others[0], row - passed));
        }
    }
    return basis;
}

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
    } else if (1.5 * PackedEchelon::bytes(arithmetic.packing(), f.degree()) > most_berlekamp_bytes) {
        for (Power& each : by_flint(f.numbers(), arithmetic.scalars(), tasks))
            factors.push_back({std::move(each.base), exponent});
    } else {
        const PackedRows basis = fixed_basis(f, tasks);
        Random random(f.degree());
        found = split_apart(f, basis.rows(), [&] {
            PackedRows sum = basis.blank(1);
            arithmetic.add_product(sum, arithmetic.random_rows(1, basis.rows(), random), basis);
            return PackedPolynomial(arithmetic, std::move(sum));
        });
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
