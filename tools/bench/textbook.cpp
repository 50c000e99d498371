// The method to compare against, on FLINT alone: factor the characteristic polynomial, and take exact ranks
// of the powers of f(A) until the rest is forced.
#include "tools/bench/measurements.hpp"

#include <cmath>
#include <deque>

#include "tools/planted/planted.hpp"

namespace jordan {
namespace {

/// f(A) in about 2 sqrt(deg f) products, after Paterson and Stockmeyer.
void evaluate(FlintMatrix& value, const Polynomial& f, const FlintMatrix& a, size_t order) {
    const auto stride = static_cast<size_t>(std::sqrt(static_cast<double>(f.degree())));
    std::deque<FlintMatrix> powers;
    fmpz_mat_one(powers.emplace_back(order, order));
    fmpz_mat_set(powers.emplace_back(order, order), a);
    while (powers.size() <= stride) {
        const FlintMatrix& last = powers.back();
        fmpz_mat_mul(powers.emplace_back(order, order), last, a);
    }
    for (size_t power = f.length(); power-- > 0;) {
        fmpz_mat_scalar_addmul_fmpz(value, powers[power % stride], f.coefficient(power));
        if (power > 0 && power % stride == 0) fmpz_mat_mul(value, value, powers[stride]);
    }
}

Partition blocks_by_ranks(const FlintMatrix& a, size_t order, const Polynomial& f, size_t multiplicity) {
    if (multiplicity == 1) return {1};
    FlintMatrix value(order, order);
    evaluate(value, f, a, order);
    FlintMatrix power(order, order);
    fmpz_mat_set(power, value);
    Partition blocks;
    // Each power's fall in rank counts the blocks that are still growing.
    for (size_t rank = order, left = multiplicity;; fmpz_mat_mul(power, power, value)) {
        const size_t fallen = fmpz_mat_rank(power);
        const size_t growing = (std::exchange(rank, fallen) - fallen) / f.degree();
        blocks.resize(std::max(blocks.size(), growing));
        for (size_t i = 0; i < growing; ++i) ++blocks[i];
        left -= growing;
        if (growing > 1 && left > 1) continue;
        blocks.front() += left;
        return blocks;
    }
}

}  // namespace

Structure solve_by_ranks(const RationalMatrix& matrix) {
    std::vector<FactorStructure> factors;
    const FlintMatrix a(matrix.cleared().dense_numerators());
    Polynomial characteristic;
    fmpz_mat_charpoly(characteristic, a);
    for (const auto& [f, multiplicity] : factored_by(fmpz_poly_factor, characteristic)) {
        factors.push_back({FieldPolynomial::of(f.with_roots_over(matrix.common_denominator())), multiplicity,
                           blocks_by_ranks(a, matrix.order(), f, multiplicity)});
    }

    return structure_with(rationals(), std::move(factors));
}

}  // namespace jordan
