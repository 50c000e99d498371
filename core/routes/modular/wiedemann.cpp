#include "core/routes/modular/wiedemann.hpp"

#include <algorithm>
#include <cmath>

#include "core/base/stop.hpp"
#include "core/kernels/euclid.hpp"
#include "core/numbers/random.hpp"

#include <flint/ulong_extras.h>

namespace jordan {
namespace {

/// The largest sum of the moduli in a row.
double norm_of(const WordRows& rows) {
    double norm = 0;
    for (size_t i = 0; i < rows.rows(); ++i) {
        double sum = 0;
        for (size_t j = 0; j < rows.width(); ++j) sum += std::abs(rows[i][j]);
        norm = std::max(norm, sum);
    }
    return norm;
}

/// A random vector modulo each prime.
WordRows random_residues(std::span<const ulong> primes, size_t width, uint64_t seed) {
    WordRows rows(primes.size(), width);
    for (size_t k = 0; k < primes.size(); ++k) {
        Random random(primes[k] + (seed << 48));
        for (size_t j = 0; j < width; ++j) rows[k][j] = balanced(random.next() % primes[k], primes[k]);
    }
    return rows;
}

}  // namespace

Wiedemann::Wiedemann(const PreparedMatrix& matrix, double bits, Tasks& tasks) : matrix_(matrix) {
    const auto& a = matrix.shared();
    if (!a) return;
    prime_limit_ = prime_limit_for(a->norm());
    if (a->is_sparse() || !matrix.matrix().is_integral()) return;
    // A higher power takes fewer steps, but its larger entries allow only smaller primes. In units of n^3:
    const auto total = [bits](size_t stride, ulong limit) {
        return 2 * bits / std::log2(limit) / static_cast<double>(stride);
    };
    const size_t n = matrix.matrix().order();
    WordRows power(n, n);  // row i is A^stride e_i
    for (size_t i = 0; i < n; ++i) {
        const auto columns = matrix.matrix().columns(i);
        for (size_t k = 0; k < columns.size(); ++k)
            power[columns[k]][i] = fmpz_get_d(matrix.matrix().numerators(i)[k]);
    }
    for (double growth = a->norm() / std::sqrt(n); a->norm() * power.largest() <= exact_limit; ++stride_) {
        const auto hoped_limit =
            static_cast<ulong>(static_cast<double>(prime_limit_) / std::max(growth, 1.0));
        if (hoped_limit < limit_of_23_bit_primes ||
            total(stride_ + 1, hoped_limit) + 2 > total(stride_, prime_limit_))
            break;
        WordRows next = WordRows::unset(n, n);
        tasks.for_ranges(n, 48, [&](size_t begin, size_t end) {
            a->apply(next.view().slice(begin, end - begin), Update::assign,
                     power.view().slice(begin, end - begin));
        });
        // The baby steps are products with A itself, so a power with smaller entries allows no more.
        const ulong limit = std::min(prime_limit_, prime_limit_for(norm_of(next)));
        if (limit < limit_of_23_bit_primes) break;
        growth = static_cast<double>(prime_limit_) / static_cast<double>(limit);
        prime_limit_ = limit;
        power = std::move(next);
    }
    if (stride_ > 1) giant_step_.emplace(power);
}

double Wiedemann::cost() const {
    const auto n = static_cast<double>(matrix_.matrix().order());
    return 2 * n * WordOperator::cost(matrix_.matrix()) / static_cast<double>(stride_) +
           berlekamp_massey_cost * n * n;
}

std::vector<ModPolynomial> Wiedemann::characteristic_polynomials(std::span<const ulong> primes,
                                                                 Tasks* tasks) const {
    const size_t n = matrix_.matrix().order();
    const ResidueMatrix a(matrix_, primes);
    std::vector<WordRows> baby_steps{random_residues(primes, n, 0)};
    while (baby_steps.size() < stride_) {
        WordRows next(primes.size(), n);
        a.apply(next.view(), baby_steps.back().view());
        baby_steps.push_back(std::move(next));
    }
    WordRows current = random_residues(primes, n, 1);
    WordRows next(primes.size(), n);
    WordRows sequences(primes.size(), 2 * n);
    std::vector<Modulus> moduli;
    for (const ulong prime : primes) moduli.push_back(modulus_of(prime));
    for (size_t term = 0; term < 2 * n; ++term) {
        if (term > 0 && term % stride_ == 0) {
            if (giant_step_) {
                giant_step_->apply_together(next.view(), current.view(), tasks);
                for (size_t k = 0; k < primes.size(); ++k)
                    kernels().reduce(next[k], next.stride(), moduli[k]);
            } else {
                a.apply(next.view(), current.view(), tasks);
            }
            std::swap(current, next);
        }
        for (size_t k = 0; k < primes.size(); ++k) {
            sequences[k][term] =
                kernels().dot(current[k], baby_steps[term % stride_][k], current.stride(), moduli[k]);
        }
    }
    std::vector<ModPolynomial> found;
    for (size_t k = 0; k < primes.size(); ++k) {
        throw_if_stopped();
        ModPolynomial minimal = minimal_polynomial({sequences[k], 2 * n}, primes[k]);
        if (minimal.degree() == n) found.push_back(std::move(minimal));
    }
    return found;
}

bool is_seen_to_be_simple(const RationalMatrix& matrix, ulong prime, Tasks& tasks) {
    // A hub would make the operator dense, and brings repeated eigenvalues anyway.
    for (size_t i = 0; i < matrix.order(); ++i) {
        if (matrix.columns(i).size() > products_before_reducing) return false;
    }
    const PreparedMatrix prepared(matrix, tasks);
    return fmpz_fdiv_ui(prepared.denominators(), prime) != 0 &&
           std::ranges::any_of(Wiedemann(prepared, 0, tasks).characteristic_polynomials({&prime, 1}),
                               is_squarefree);
}

ModPolynomial minimal_polynomial(std::span<const double> sequence, ulong prime) {
    const Modulus modulus = modulus_of(prime);
    const size_t size = sequence.size();
    const std::vector<double> reversed(sequence.rbegin(), sequence.rend());
    std::vector<double> connection(size + 2);
    connection[0] = 1;
    std::vector<double> previous{1};
    std::vector<double> saved;
    double previous_inverse = 1;
    size_t length = 0;
    for (size_t i = 0, gap = 1; i < size; ++i, ++gap) {
        const double discrepancy =
            kernels().dot(connection.data(), &reversed[size - 1 - i], length + 1, modulus);
        if (discrepancy == 0) continue;
        const bool grows = 2 * length <= i;
        if (grows) saved.assign(connection.data(), connection.data() + length + 1);
        const double factor = kernels().dot(&discrepancy, &previous_inverse, 1, modulus);
        kernels().add_multiple(&connection[gap], previous.data(), -factor, previous.size(), modulus);
        if (!grows) continue;
        length = i + 1 - length;
        previous.swap(saved);
        previous_inverse = balanced(n_invmod(canonical(discrepancy, prime), prime), prime);
        gap = 0;
    }
    connection.resize(length + 1);
    std::ranges::reverse(connection);
    return ModPolynomial::from_residues(connection, prime);
}

}  // namespace jordan
