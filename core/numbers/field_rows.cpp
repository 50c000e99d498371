#include "core/numbers/field_rows.hpp"

#include <flint/fmpz_vec.h>

#include <flint/nmod_mat.h>
#include <flint/ulong_extras.h>
#include <deque>

#include "core/base/stop.hpp"
#include "core/numbers/random.hpp"

namespace jordan {
namespace {

Integer common_denominator(std::span<const FieldVector> rows) {
    Integer common = 1;
    for (const FieldVector& row : rows) {
        for (const fmpq_poly_struct* entry : row) fmpz_lcm(common, common, entry->den);
    }
    return common;
}

/// Calls place(k) for where the coefficient of z^k goes, times the denominator.
void spread(const fmpq_poly_struct* entry, const Integer& denominator, const auto& place) {
    Integer scale;
    fmpz_divexact(scale, denominator, entry->den);
    for (slong k = 0; k < entry->length; ++k) fmpz_mul(place(k), entry->coeffs + k, scale);
}

Element gathered(const Field& field, size_t length, const Integer& denominator, const auto& place) {
    Element entry;
    for (size_t k = length; k-- > 0;) {
        if (!fmpz_is_zero(place(k))) fmpq_poly_set_coeff_fmpz(entry, static_cast<slong>(k), place(k));
    }
    if (!denominator.is_one()) fmpq_poly_scalar_div_fmpz(entry, entry, denominator);
    return field.reduced(std::move(entry));
}

/// The sum of z^k times plane k, over the denominator.
struct IntegerPlanes {
    explicit IntegerPlanes(const FieldRows& rows) : denominator(common_denominator(rows)) {
        for (size_t i = 0; i < rows.size(); ++i) {
            throw_if_stopped();
            for (size_t j = 0; j < rows[i].size(); ++j) {
                while (planes.size() < rows[i][j].length()) planes.emplace_back(rows.size(), rows[i].size());
                spread(rows[i][j], denominator, [&](size_t k) { return planes[k].at(i, j); });
            }
        }
    }

    Integer denominator;
    std::deque<FlintMatrix> planes;
};

/// Gauss and Jordan's elimination, which leaves A^-1 B in `b`. A row is reduced only when it is used.
bool solve_modulo(const Integer& prime, fmpz_mat_struct* a, fmpz_mat_struct* b) {
    const slong n = a->r;
    Integer scale;
    for (slong column = 0; column < n; ++column) {
        throw_if_stopped();
        const auto at = [&](slong row) { return fmpz_mat_entry(a, row, column); };
        const auto for_both_parts = [&](slong row, const auto& work) {
            work(at(row), at(column), n - column);
            if (b->c > 0) work(fmpz_mat_entry(b, row, 0), fmpz_mat_entry(b, column, 0), b->c);
        };
        slong pivot = column;
        while (pivot < n && fmpz_invmod(scale, at(pivot), prime) == 0) ++pivot;
        if (pivot == n) return false;
        for_both_parts(pivot, [&](fmpz* own, fmpz* top, slong length) {
            _fmpz_vec_swap(own, top, length);
            _fmpz_vec_scalar_mul_fmpz(top, top, length, scale);
            _fmpz_vec_scalar_mod_fmpz(top, top, length, prime);
        });
        for (slong row = 0; row < n; ++row) {
            fmpz_mod(scale, at(row), prime);
            if (row == column || scale.is_zero()) continue;
            for_both_parts(row, [&](fmpz* own, fmpz* top, slong length) {
                _fmpz_vec_scalar_submul_fmpz(own, top, length, scale);
            });
        }
    }
    return true;
}

/// A^-1 B times the denominator, if that is integral and has at most so many bits. False if a prime fails.
bool solve_by_primes(FlintMatrix& solution, const FlintMatrix& a, const fmpz_mat_struct* b,
                     const Integer& denominator, size_t bits) {
    struct Images : std::vector<nmod_mat_struct> {
        nmod_mat_t* all() { return reinterpret_cast<nmod_mat_t*>(data()); }
        ~Images() {
            std::ranges::for_each(*this, [](nmod_mat_struct& each) { nmod_mat_clear(&each); });
        }
    };
    Images of_a;
    Images of_b;
    for (ulong prime = ulong{1} << 58; 58 * of_a.size() <= bits;) {
        prime = n_nextprime(prime, 1);
        nmod_mat_init(&of_a.emplace_back(), b->r, b->r, prime);
        nmod_mat_init(&of_b.emplace_back(), b->r, b->c, prime);
    }
    const auto count = static_cast<slong>(of_a.size());
    fmpz_mat_multi_mod_ui(of_a.all(), count, a);
    fmpz_mat_multi_mod_ui(of_b.all(), count, b);
    for (size_t i = 0; i < of_a.size(); ++i) {
        throw_if_stopped();
        Images own;
        nmod_mat_init_set(&own.emplace_back(), &of_b[i]);
        if (nmod_mat_solve(own.data(), &of_a[i], &of_b[i]) == 0) return false;
        nmod_mat_scalar_mul(&of_b[i], own.data(), fmpz_fdiv_ui(denominator, of_b[i].mod.n));
    }
    fmpz_mat_multi_CRT_ui(solution, of_b.all(), count, 1);
    return true;
}

/// A few random combinations of the columns show the denominator and the size of the solution, which spares
/// reconstructing a fraction for each entry. They may miss a small prime, and the check tells of any other
/// miss.
bool solve_over_integers(FlintMatrix& solution, Integer& denominator, const FlintMatrix& a,
                         const fmpz_mat_struct* b) {
    constexpr size_t samples = 4;
    if (b->c <= 8 * static_cast<slong>(samples)) return fmpz_mat_solve(solution, denominator, a, b) != 0;
    Random random(1);
    FlintMatrix weights(b->c, samples);
    for (size_t at = 0; at < b->c * samples; ++at)
        fmpz_set_si(weights.at(at / samples, at % samples), random.nonzero(20));
    FlintMatrix sample(b->r, samples);
    FlintMatrix solved(b->r, samples);
    fmpz_mat_mul(sample, b, weights);
    if (fmpz_mat_solve_dixon_den(solved, denominator, a, sample) == 0) return false;
    fmpz_mul_ui(denominator, denominator, ulong{256} * 243 * 125 * 49 * 11 * 13 * 17 * 19 * 23);
    if (solve_by_primes(solution, a, b, denominator, std::abs(fmpz_mat_max_bits(solved)) + 64)) {
        FlintMatrix residual(b->r, b->c);
        fmpz_mat_mul(residual, a, solution);
        fmpz_mat_scalar_submul_fmpz(residual, b, denominator);
        if (fmpz_mat_is_zero(residual) != 0) return true;
    }
    return fmpz_mat_solve(solution, denominator, a, b) != 0;
}

}  // namespace

FieldRows rows_of(const FieldMatrix& matrix) {
    FieldRows rows(matrix.order(), FieldVector(matrix.order()));
    matrix.for_entries([&](uint32_t row, uint32_t column, std::span<const Rational> coefficients) {
        rows[row][column] = Element(coefficients);
    });
    return rows;
}

FieldRows transposed(FieldRows rows) {
    FieldRows columns(rows.empty() ? 0 : rows[0].size());
    for (FieldVector& row : rows) {
        for (size_t j = 0; j < row.size(); ++j) columns[j].push_back(std::move(row[j]));
    }
    return columns;
}

FieldRows product(const Field& field, const FieldRows& a, const FieldRows& b) {
    const IntegerPlanes left(a);
    const IntegerPlanes right(b);
    const size_t width = b[0].size();
    std::deque<FlintMatrix> planes;
    FlintMatrix term(a.size(), width);
    for (size_t i = 0; i < left.planes.size(); ++i) {
        for (size_t j = 0; j < right.planes.size(); ++j) {
            throw_if_stopped();
            if (planes.size() == i + j) planes.emplace_back(a.size(), width);
            fmpz_mat_mul(term, left.planes[i], right.planes[j]);
            fmpz_mat_add(planes[i + j], planes[i + j], term);
        }
    }
    Integer denominator;
    fmpz_mul(denominator, left.denominator, right.denominator);
    FieldRows result(a.size());
    for (size_t i = 0; i < a.size(); ++i) {
        throw_if_stopped();
        for (size_t j = 0; j < width; ++j)
            result[i].push_back(
                gathered(field, planes.size(), denominator, [&](size_t k) { return planes[k].at(i, j); }));
    }
    return result;
}

// Each equation is e equations over the prime field, for the coefficients of the unknowns.
std::optional<FieldRows> left_quotient(const Field& field, const FieldRows& a, const FieldRows& b) {
    const size_t n = a.size();
    if (n == 0) return FieldRows();
    const size_t e = field.degree();
    const size_t width = b[0].size();
    FlintMatrix left(e * n, e * n);
    FlintMatrix right(e * n, width);
    for (size_t i = 0; i < n; ++i) {
        throw_if_stopped();
        FieldVector row = a[i];
        for (size_t k = n; k < e * n; ++k) row.push_back(field.product(row[k - n], Element::z_to(1)));
        row.insert(row.end(), b[i].begin(), b[i].end());
        const Integer denominator = common_denominator({&row, 1});
        for (size_t j = 0; j < row.size(); ++j) {
            spread(row[j], denominator, [&](size_t k) {
                return j < e * n ? left.at(k * n + i, j) : right.at(k * n + i, j - e * n);
            });
        }
    }
    Integer denominator = 1;
    FlintMatrix solution(e * n, width);
    if (field.is_finite()) {
        if (!solve_modulo(field.characteristic(), left, right)) return std::nullopt;
        fmpz_mat_swap(solution, right);
    } else if (width == 0 ? static_cast<size_t>(fmpz_mat_rank(left)) < e * n
                          : !solve_over_integers(solution, denominator, left, right)) {
        return std::nullopt;
    }
    FieldRows result(n);
    for (size_t i = 0; i < n; ++i) {
        throw_if_stopped();
        for (size_t j = 0; j < width; ++j)
            result[i].push_back(
                gathered(field, e, denominator, [&](size_t k) { return solution.at(k * n + i, j); }));
    }
    return result;
}

void make_primitive(const Field& field, std::span<FieldVector> rows) {
    if (field.is_finite()) return;
    const Integer denominator = common_denominator(rows);
    Integer content;
    for (FieldVector& row : rows) {
        throw_if_stopped();
        for (fmpq_poly_struct* entry : row) {
            fmpq_poly_scalar_mul_fmpz(entry, entry, denominator);
            for (slong k = 0; k < entry->length; ++k) fmpz_gcd(content, content, entry->coeffs + k);
        }
    }
    for (FieldVector& row : rows) {
        for (fmpq_poly_struct* entry : row)
            _fmpz_vec_scalar_divexact_fmpz(entry->coeffs, entry->coeffs, entry->length, content);
    }
}

}  // namespace jordan
