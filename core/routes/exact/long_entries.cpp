#include "core/routes/exact/long_entries.hpp"

#include "core/base/stop.hpp"
#include "core/routes/modular/prime_rounds.hpp"
#include "core/routes/modular/reconstruction.hpp"
#include "core/routes/proof/bounds.hpp"

#include <flint/nmod_mat.h>
#include <flint/ulong_extras.h>

namespace jordan {
namespace {

/// Let M be the block of the first k rows and columns, and r, c and a what the next row and column add. This
/// is 1 - a y - r c y^2 - r M c y^3 - ..., by which det(I - y M) grows.
Polynomial border_series(const RationalMatrix& matrix, uint32_t k) {
    std::vector<Integer> series{1};
    std::vector<Integer> vector(k + 1);
    vector[k] = 1;
    while (series.size() < k + 2) {
        std::vector<Integer> next(k + 1);
        for (uint32_t i = 0; i <= k; ++i) {
            throw_if_stopped();
            const auto columns = matrix.columns(i);
            for (size_t at = 0; at < columns.size() && columns[at] <= k; ++at)
                fmpz_addmul(next[i], matrix.numerators(i)[at], vector[columns[at]]);
        }
        fmpz_neg(series.emplace_back(), std::exchange(next[k], 0));
        vector = std::move(next);
    }
    return Polynomial(series);
}

ModPolynomial characteristic_modulo(const RationalMatrix& matrix, ulong prime) {
    const auto n = static_cast<slong>(matrix.order());
    ModPolynomial characteristic(prime);
    nmod_mat_struct image;
    nmod_mat_init(&image, n, n, prime);
    for (slong i = 0; i < n; ++i) {
        const ulong inverse = n_invmod(fmpz_fdiv_ui(matrix.denominator(i), prime), prime);
        const auto columns = matrix.columns(i);
        for (size_t at = 0; at < columns.size(); ++at)
            nmod_mat_entry(&image, i, columns[at]) =
                nmod_mul(fmpz_fdiv_ui(matrix.numerators(i)[at], prime), inverse, image.mod);
    }
    nmod_mat_charpoly(characteristic, &image);
    nmod_mat_clear(&image);
    return characteristic;
}

}  // namespace

RationalMatrix with_unit_tree(const RationalMatrix& matrix) {
    std::vector<Entry> entries = matrix.entries();
    std::vector<Rational> weights(matrix.order());
    weights[0] = {1};
    std::vector<uint32_t> queue{0};
    for (size_t at = 0; at < queue.size(); ++at) {
        const uint32_t row = queue[at];
        for (size_t k = matrix.row_starts()[row]; k < matrix.row_starts()[row + 1]; ++k) {
            throw_if_stopped();
            auto& [i, j, value] = entries[k];
            value *= weights[i];
            if (weights[j].is_zero()) {
                weights[j] = std::exchange(value, {1});
                queue.push_back(j);
            } else {
                value /= weights[j];
            }
        }
    }
    ensure(queue.size() == matrix.order(), "the tree spans the component");
    return {matrix.order(), std::move(entries)};
}

Polynomial characteristic_by_products(const RationalMatrix& matrix, Tasks& tasks) {
    const size_t n = matrix.order();
    const RationalMatrix cleared = matrix.cleared();
    std::vector<Polynomial> series(n);
    tasks.for_each(n, [&](size_t i) { series[n - 1 - i] = border_series(cleared, n - 1 - i); });
    Polynomial product{1};
    for (size_t k = 0; k < n; ++k) {
        throw_if_stopped();
        // The coefficients differ too much in length for a fast product.
        fmpz_poly_mullow_classical(product, product, series[k], static_cast<slong>(k + 2));
    }
    fmpz_poly_reverse(product, product, static_cast<slong>(n + 1));
    return product.with_roots_over(matrix.common_denominator());
}

Polynomial characteristic_by_wide_primes(const RationalMatrix& matrix, Tasks& tasks) {
    const Integer denominators = matrix.product_of_denominators();
    PrimeRounds<Collected<ModPolynomial>> rounds(Primes(), denominators, tasks);
    Round round{.bits = MinorBounds(matrix).characteristic(), .limit = ulong{1} << 62, .subject = [&] {
                    return matrix.digest().with("wide primes");
                }};
    const auto n = static_cast<double>(matrix.order());
    round.cost = round.bits / 62 * n * n * (20 * n + static_cast<double>(matrix.bits()) / 8);
    rounds.run(round, [&](const PrimeBatch& batch) {
        return std::vector{characteristic_modulo(matrix, batch.primes[0])};
    });
    return reconstruct(rounds.fold().all, denominators, tasks);
}

}  // namespace jordan
