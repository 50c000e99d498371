#include "core/factoring/berlekamp.hpp"

#include <algorithm>

#include "core/base/stop.hpp"
#include "core/factoring/frobenius.hpp"
#include "core/factoring/packed_berlekamp.hpp"
#include "core/kernels/echelon.hpp"
#include "core/kernels/euclid.hpp"
#include "core/numbers/random.hpp"

#include <flint/nmod_poly_factor.h>

namespace jordan {
namespace {

constexpr size_t degree_of_little_memory = 1500;

Field field_of(const ModPolynomial& polynomial) {
    return Field::prime(static_cast<slong>(polynomial.prime()));
}

/// Below 16, a multiple of a packed row takes one shuffle of bytes, or less.
bool suits_packed_rows(const ModPolynomial& polynomial, const Tasks& tasks) {
    const size_t n = polynomial.degree();
    return polynomial.prime() < 16 && n >= least_packed_degree &&
           (n <= degree_of_little_memory ||
            tasks.can_spare(berlekamp_bytes(Packing(field_of(polynomial)), n)));
}

/// FLINT's method takes about n^2 steps on one thread, and little memory.
bool suits_berlekamp(const ModPolynomial& polynomial, const Tasks& tasks) {
    constexpr double least_degree = 12;
    constexpr double multiply_adds_a_step = 2500;
    const auto n = static_cast<double>(polynomial.degree());
    if (n < least_degree || polynomial.prime() > limit_of_23_bit_primes) return false;
    const double table_rows = std::min(n, static_cast<double>(polynomial.prime()));
    return n <= degree_of_little_memory ||
           (n / 3 + table_rows < multiply_adds_a_step * static_cast<double>(tasks.width()) &&
            tasks.can_spare(2 * sizeof(double) * n * n));
}

std::vector<ModPolynomial> by_kaltofen_shoup(const ModPolynomial& polynomial) {
    nmod_poly_factor_struct found;
    nmod_poly_factor_init(&found);
    nmod_poly_factor_kaltofen_shoup(&found, polynomial);
    std::vector<ModPolynomial> factors(found.num, ModPolynomial(polynomial.prime()));
    for (slong i = 0; i < found.num; ++i) nmod_poly_make_monic(factors[i], found.p + i);
    nmod_poly_factor_clear(&found);
    return factors;
}

std::vector<ModPolynomial> on_packed_rows(const ModPolynomial& polynomial, Tasks& tasks) {
    const PackedArithmetic arithmetic(std::make_shared<const Field>(field_of(polynomial)),
                                      polynomial.degree());
    std::vector<ModPolynomial> factors;
    for (const PackedPolynomial& each : berlekamp_factors({arithmetic, polynomial.digits()}, tasks))
        factors.emplace_back(each.numbers(), polynomial.prime());
    return factors;
}

/// A basis of the v with v^p = v.
WordRows fixed_elements(const ModPolynomial& f, Tasks& tasks) {
    const size_t n = f.degree();
    WordRows rows = frobenius_matrix(f, tasks);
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
    if (suits_packed_rows(polynomial, tasks)) return on_packed_rows(polynomial, tasks);
    if (!suits_berlekamp(polynomial, tasks)) return by_kaltofen_shoup(polynomial);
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
            factors.push_back({each.digits(), exponent});
    }
    return factors;
}

}  // namespace jordan
