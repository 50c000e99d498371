#include "core/factoring/berlekamp.hpp"

#include <algorithm>

#include "core/base/stop.hpp"
#include "core/kernels/echelon.hpp"
#include "core/kernels/euclid.hpp"
#include "core/numbers/random.hpp"

#include <flint/nmod_poly_factor.h>

namespace jordan {
namespace {

/// Outside of these degrees FLINT's method is quicker, or needs far less memory.
constexpr size_t least_berlekamp_degree = 12;
constexpr size_t most_berlekamp_degree = 1500;

std::vector<ModPolynomial> by_kaltofen_shoup(const ModPolynomial& polynomial) {
    nmod_poly_factor_struct found;
    nmod_poly_factor_init(&found);
    nmod_poly_factor_kaltofen_shoup(&found, polynomial);
    std::vector<ModPolynomial> factors(found.num, ModPolynomial(polynomial.prime()));
    for (slong i = 0; i < found.num; ++i) nmod_poly_make_monic(factors[i], found.p + i);
    nmod_poly_factor_clear(&found);
    return factors;
}

/// The base has a lower degree than the modulus.
ModPolynomial power_modulo(ModPolynomial base, ulong exponent, const ModPolynomial& modulus) {
    if (exponent <= 1) return exponent == 1 ? base : ModPolynomial({1}, base.prime());
    const auto length = static_cast<slong>(modulus.degree() + 1);
    ModPolynomial series(base.prime());
    nmod_poly_reverse(series, modulus, length);
    nmod_poly_inv_series(series, series, length);
    if (base == ModPolynomial({0, 1}, base.prime())) {
        nmod_poly_powmod_x_ui_preinv(base, exponent, modulus, series);
    } else {
        nmod_poly_powmod_ui_binexp_preinv(base, base, exponent, modulus, series);
    }
    return base;
}

/// F_p[x]/(f), with each element a row of residues.
class QuotientRing {
public:
    explicit QuotientRing(const ModPolynomial& f)
        : f_(f), n_(f.degree()), modulus_(modulus_of(f.prime())), residues_(f.residues()) {}

    /// Row i is x^(p i).
    WordRows frobenius(Tasks& tasks) const {
        if (3 * f_.prime() < n_) return frobenius_by_shifts(tasks);
        const size_t rows_in_a_step = n_ < 400 ? 24 : 48;
        WordRows rows(n_, n_);
        rows[0][0] = 1;
        // First row by row, and then as many at once as those are.
        WordRows step =
            multiples_of(power_modulo(ModPolynomial({0, 1}, f_.prime()), f_.prime(), f_).residues());
        const auto advance = [&](size_t at, size_t back) {
            const size_t count = std::min(back, n_ - at);
            multiply_together(rows.view().slice(at, count), Update::assign,
                              rows.view().slice(at - back, count), step.view(), n_, tasks, modulus_);
        };
        for (size_t at = 1; at <= rows_in_a_step && at < n_; ++at) advance(at, 1);
        if (n_ <= rows_in_a_step + 1) return rows;
        step = {};
        step = multiples_of({rows[rows_in_a_step], n_});
        for (size_t at = rows_in_a_step + 1; at < n_; at += rows_in_a_step) advance(at, rows_in_a_step);
        return rows;
    }

private:
    /// For a small prime, a row is the one before moved up by p places. What leaves the top comes back
    /// through a table of x^n, ..., x^(n + p - 1).
    WordRows frobenius_by_shifts(Tasks& tasks) const {
        const size_t p = f_.prime();
        WordRows table(p, n_);
        table[0][n_ - 1] = 1;
        for (size_t k = 0; k < p; ++k) {
            if (k > 0) table.assign(k, table, k - 1);
            times_x(table[k]);
        }
        WordRows rows = WordRows::unset(n_, n_);
        // A run of rows starts with a power, which costs about as much as this many shifts by one place.
        constexpr size_t cost_of_a_start = 1500;
        const size_t runs = std::clamp<size_t>(n_ * p / cost_of_a_start, 1, tasks.width());
        tasks.for_each(runs, [&](size_t run) {
            const size_t first = n_ * run / runs;
            const size_t end = n_ * (run + 1) / runs;
            std::fill(rows[first], rows[end], 0.0);
            std::ranges::copy(power_modulo(ModPolynomial({0, 1}, p), p * first, f_).residues(), rows[first]);
            for (size_t i = first + 1; i < end; ++i) {
                std::copy_n(rows[i - 1], n_ - p, rows[i] + p);
                multiply(rows.view().slice(i, 1), Update::add,
                         rows.view().slice(i - 1, 1).from_column(n_ - p), table.view(), n_, modulus_);
            }
        });
        return rows;
    }

    void times_x(double* row) const {
        const double top = row[n_ - 1];
        std::copy_backward(row, row + n_ - 1, row + n_);
        row[0] = 0;
        if (top != 0) kernels().add_multiple(row, residues_.data(), -top, n_, modulus_);
    }

    /// Row i is x^i times the element.
    WordRows multiples_of(std::span<const double> element) const {
        WordRows rows = WordRows::unset(n_, n_);
        std::fill_n(rows[0], rows.stride(), 0.0);
        std::ranges::copy(element, rows[0]);
        for (size_t i = 1; i < n_; ++i) {
            rows.assign(i, rows, i - 1);
            times_x(rows[i]);
        }
        return rows;
    }

    const ModPolynomial& f_;
    size_t n_;
    Modulus modulus_;
    std::vector<double> residues_;
};

/// A basis of the v with v^p = v.
WordRows fixed_elements(const ModPolynomial& f, Tasks& tasks) {
    const size_t n = f.degree();
    WordRows rows = QuotientRing(f).frobenius(tasks);
    for (size_t i = 0; i < n; ++i)
        rows[i][i] = balanced((canonical(rows[i][i], f.prime()) + f.prime() - 1) % f.prime(), f.prime());
    Echelon echelon(n, f.prime(), n);
    const std::vector<size_t> dependent = echelon.insert_all(rows.view(), &tasks);
    WordRows chosen;
    for (const size_t row : dependent) chosen.append(rows, row);
    const WordRows coordinates = echelon.coordinates(chosen.view(), &tasks);
    WordRows basis(dependent.size(), n);
    for (size_t k = 0; k < basis.rows(); ++k) {
        for (size_t row = 0, passed = 0; row < n; ++row) {
            if (passed < dependent.size() && dependent[passed] == row) {
                basis[k][row] = passed++ == k ? -1 : 0;
            } else {
                basis[k][row] = coordinates[k][row - passed];
            }
        }
    }
    return basis;
}

/// The product of those factors of g at which the fixed element is a square that is not 0; or is 1, for p
/// = 2.
ModPolynomial split_by(const ModPolynomial& fixed, const ModPolynomial& g) {
    const ulong prime = g.prime();
    ModPolynomial part(prime);
    nmod_poly_rem(part, fixed, g);
    if (part.degree() == 0) return g;
    nmod_poly_sub(part, power_modulo(part, prime / 2, g), ModPolynomial({1}, prime));
    return gcd_of(g, part);
}

}  // namespace

std::vector<ModPolynomial> squarefree_factors(const ModPolynomial& polynomial, Tasks& tasks) {
    const size_t n = polynomial.degree();
    const ulong prime = polynomial.prime();
    if (n < least_berlekamp_degree || n > most_berlekamp_degree || prime > limit_of_23_bit_primes)
        return by_kaltofen_shoup(polynomial);
    const WordRows basis = fixed_elements(polynomial, tasks);
    std::vector<ModPolynomial> factors{polynomial};
    WordRows weights(1, basis.rows());
    WordRows sum(1, n);
    for (Random random(prime); factors.size() < basis.rows();) {
        throw_if_stopped();
        for (size_t k = 0; k < basis.rows(); ++k) weights[0][k] = balanced(random.next() % prime, prime);
        multiply(sum.view(), Update::assign, weights.view(), basis.view(), n, modulus_of(prime));
        const ModPolynomial fixed = ModPolynomial::from_residues({sum[0], n}, prime);
        std::vector<ModPolynomial> parts(factors.size());
        tasks.for_each(parts.size(), [&](size_t i) { parts[i] = split_by(fixed, factors[i]); });
        for (size_t i = parts.size(); i-- > 0;) {
            ModPolynomial& part = parts[i];
            if (part.degree() == 0 || part.degree() == factors[i].degree()) continue;
            nmod_poly_div(factors[i], factors[i], part);
            factors.push_back(std::move(part));
        }
    }
    return factors;
}

Factorization factors_modulo(const ModPolynomial& polynomial, Tasks& tasks) {
    const PhaseScope phase(tasks, Phase::factor);
    // FLINT takes p-th roots where the derivative is 0.
    nmod_poly_factor_struct found;
    nmod_poly_factor_init(&found);
    nmod_poly_factor_squarefree(&found, polynomial);
    std::vector<std::pair<ModPolynomial, size_t>> parts;
    for (slong i = 0; i < found.num; ++i)
        nmod_poly_make_monic(parts.emplace_back(polynomial.prime(), found.exp[i]).first, found.p + i);
    nmod_poly_factor_clear(&found);
    Factorization factors;
    for (const auto& [part, exponent] : parts) {
        for (const ModPolynomial& each : squarefree_factors(part, tasks))
            fmpz_poly_set_nmod_poly_unsigned(factors.emplace_back(Power{{}, exponent}).base, each);
    }
    return factors;
}

}  // namespace jordan
