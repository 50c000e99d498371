#include "core/factoring/packed_berlekamp.hpp"

#include "core/factoring/splitting.hpp"
#include "core/packed/packed_echelon.hpp"

namespace jordan {
namespace {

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

}  // namespace

std::vector<PackedPolynomial> berlekamp_factors(const PackedPolynomial& f, Tasks& tasks) {
    const PackedArithmetic& arithmetic = f.arithmetic();
    const PackedRows basis = fixed_basis(f, tasks);
    Random random(f.degree());
    return split_apart(f, basis.rows(), [&] {
        PackedRows sum = basis.blank(1);
        arithmetic.add_product(sum, arithmetic.random_rows(1, basis.rows(), random), basis);
        return PackedPolynomial(arithmetic, std::move(sum));
    });
}

double berlekamp_bytes(const Packing& packing, size_t degree) {
    return 1.5 * PackedEchelon::bytes(packing, degree);
}

}  // namespace jordan
