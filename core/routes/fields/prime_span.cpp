#include "core/routes/fields/prime_span.hpp"

#include <flint/nmod_vec.h>
#include "core/base/stop.hpp"
#include "core/numbers/polynomial.hpp"

namespace jordan {

void add_multiple(std::span<Integer> y, const Integer& c, std::span<const Integer> x, const Integer& prime) {
    if (c.is_zero()) return;
    if (prime.bits() <= FLINT_BITS - 2) {
        // FLINT holds such residues as plain words.
        nmod_t modulus;
        nmod_init(&modulus, fmpz_get_ui(prime));
        return _nmod_vec_scalar_addmul_nmod(reinterpret_cast<ulong*>(y.data()),
                                            reinterpret_cast<const ulong*>(x.data()),
                                            static_cast<slong>(x.size()), fmpz_get_ui(c), modulus);
    }
    for (size_t i = 0; i < x.size(); ++i) {
        if (x[i].is_zero()) continue;
        fmpz_addmul(y[i], c, x[i]);
        fmpz_mod(y[i], y[i], prime);
    }
}

void reduce(IntegerRows& rows, const Integer& prime) {
    for (size_t i = 0; i < rows.rows(); ++i) {
        for (Integer& entry : rows[i]) fmpz_mod(entry, entry, prime);
    }
}

PrimeSpan::PrimeSpan(size_t width, const Integer& prime) : prime_(prime) {
    if (fmpz_cmp_ui(prime, limit_of_23_bit_primes) <= 0) on_kernels_.emplace(width, fmpz_get_ui(prime));
}

std::vector<Integer> PrimeSpan::clear(std::span<Integer> row) const {
    throw_if_stopped();
    std::vector<Integer> multiples(pivots_.size());
    for (size_t k = 0; k < pivots_.size(); ++k) {
        const size_t column = pivots_[k].column;
        fmpz_negmod(multiples[k], row[column], prime_);
        add_multiple(row.subspan(column), multiples[k], std::span(pivots_[k].row).subspan(column), prime_);
    }
    return multiples;
}

size_t PrimeSpan::insert(const IntegerRows& rows) {
    if (on_kernels_) return on_kernels_->insert(residues_of(rows, fmpz_get_ui(prime_)).view());
    for (size_t i = 0; i < rows.rows(); ++i) {
        std::vector<Integer> row(rows[i].begin(), rows[i].end());
        std::vector<Integer> multiples = clear(row);
        const size_t column = std::ranges::find_if_not(row, &Integer::is_zero) - row.begin();
        if (column == row.size()) return i;
        Pivot pivot{column, {}, std::move(multiples), std::vector<Integer>(row.size())};
        fmpz_invmod(pivot.inverse, row[column], prime_);
        add_multiple(pivot.row, pivot.inverse, row, prime_);
        pivots_.push_back(std::move(pivot));
    }
    return rows.rows();
}

IntegerRows PrimeSpan::coordinates(const IntegerRows& rows) const {
    IntegerRows result(rows.rows(), rank());
    if (on_kernels_) {
        const ulong prime = fmpz_get_ui(prime_);
        const WordRows found = on_kernels_->coordinates(residues_of(rows, prime).view());
        for (size_t i = 0; i < result.rows(); ++i) {
            for (size_t k = 0; k < rank(); ++k) fmpz_set_ui(result[i][k], canonical(found[i][k], prime));
        }
        return result;
    }
    for (size_t i = 0; i < rows.rows(); ++i) {
        std::vector<Integer> row(rows[i].begin(), rows[i].end());
        // These multiples of U make up minus the row, and are traded for rows of the input from the last.
        std::vector<Integer> left = clear(row);
        for (size_t k = rank(); k-- > 0;) {
            fmpz_mul(left[k], left[k], pivots_[k].inverse);
            fmpz_mod(left[k], left[k], prime_);
            add_multiple(std::span(left).first(k), left[k], pivots_[k].multiples, prime_);
            fmpz_negmod(result[i][k], left[k], prime_);
        }
    }
    return result;
}

}  // namespace jordan
